"""The ρ-margin loss: SpADMM, DCA and the subgradient method."""
