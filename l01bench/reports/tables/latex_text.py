"""Text as LaTeX that pdflatex sets with no package, whatever characters it holds."""

import re
import unicodedata

from l01bench.system.console import printable

_TEXT = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': "''", "`": "{`}",
    "–": "--", "—": "---", "‐": "-", "‘": "`", "’": "'", "“": "``", "”": "''", "¿": "?`", "¡": "!`",
    "\N{NO-BREAK SPACE}": "~", "…": r"\dots{}", "§": r"\S{}", "£": r"\pounds{}", "⁄": "/",
    "ß": r"\ss{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}", "ø": r"\o{}",
    "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "ı": r"\i{}",
}  # fmt: skip
_COMMANDS = """
    α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota
    κ kappa λ lambda μ mu ν nu ξ xi π pi ϖ varpi ρ rho ϱ varrho σ sigma ς varsigma τ tau υ upsilon
    φ varphi ϕ phi χ chi ψ psi ω omega Γ Gamma Δ Delta ∆ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma
    Υ Upsilon Φ Phi Ψ Psi Ω Omega ℓ ell ∞ infty ∂ partial ∇ nabla ∑ sum ∏ prod ∫ int √ surd ± pm
    ∓ mp × times ÷ div · cdot ⋅ cdot ∘ circ • bullet ∗ ast ⋆ star ★ star † dagger ‡ ddagger ⊕ oplus
    ⊗ otimes ⊙ odot ≤ leq ≥ geq ≠ neq ≈ approx ∼ sim ≃ simeq ≡ equiv ∝ propto ≪ ll ≫ gg ⪯ preceq
    ⪰ succeq ∈ in ∉ notin ⊂ subset ⊆ subseteq ∪ cup ∩ cap ∅ emptyset ∀ forall ∃ exists ¬ neg
    ∧ wedge ∨ vee ⊤ top ⊥ perp → to ← gets ↔ leftrightarrow ⇒ Rightarrow ↑ uparrow ↓ downarrow
    ⟨ langle ⟩ rangle ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil ‖ | ∥ |
""".split()  # noqa: SIM905
_MATHS = {
    **{symbol: f"\\{name}" for symbol, name in zip(_COMMANDS[::2], _COMMANDS[1::2], strict=True)},
    # TeX has no command for a Greek letter that looks like a Latin one.
    **{g: rf"\mathrm{{{a}}}" for g, a in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)},
    "−": "-", "°": r"{}^\circ", "′": r"{}^\prime",
}  # fmt: skip
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0323": "d",
    "\u0327": "c",
}  # fmt: skip
_MATHS_ACCENTS = {
    "\u0300": "grave", "\u0301": "acute", "\u0302": "hat", "\u0303": "tilde", "\u0304": "bar",
    "\u0307": "dot", "\u0308": "ddot",
}  # fmt: skip
_SCRIPTS = {"<super>": "^", "<sub>": "_"}
_CAPTIONS_OWN = re.compile(
    r"(?P<formula>\$(?:\\.|[^\\$])+\$|\\\(.+?\\\))"
    r"|\\(?:[A-Za-z]*(?:cite[a-z]*|ref)|url)\*?(?:\[[^]]*\])*\{[^{}]*\}"  # whose keys may hold _
    r"|\\[ -~]|[]{}[~`*-]"
)


def latex_text(text: str) -> str:
    """All of it is set as it reads. Nothing in it is a command."""
    parts = printable(text).split("--")  # which LaTeX would set as a dash
    return "-{}-".join("".join(map(_letter, _letters(part))) for part in parts)


def latex_caption(caption: str) -> str:
    """The author's commands and formulas stay. What could only break LaTeX, such as %, is text."""
    caption, parts, end = printable(caption).strip(), [], 0
    for found in _CAPTIONS_OWN.finditer(caption):
        own = _formula(found[0]) if found["formula"] else found[0]
        parts += [latex_text(caption[end : found.start()]), own]
        end = found.end()
    return "".join([*parts, latex_text(caption[end:])])


def _formula(source: str) -> str:
    def spelt(letter: str) -> str:
        if letter.isascii():
            return letter
        maths = _as_maths(letter)
        return f"{maths} " if maths else rf"\mbox{{{_letter(letter)}}}"

    return re.sub(r"(?<!\\)([%#])", r"\\\1", "".join(map(spelt, _letters(source))))


def _letters(text: str) -> list[str]:
    """Each character with the accents that follow it."""
    return re.findall(".[\u0300-\u036f]*", unicodedata.normalize("NFC", text))


def _taken_apart(letter: str) -> tuple[str, str]:
    """Its base and its accents."""
    parts = unicodedata.normalize("NFD", letter)
    return parts[0], parts[1:]


def _letter(letter: str) -> str:
    if letter in _TEXT or letter.isascii():
        return _TEXT.get(letter, letter)
    if maths := _as_maths(letter):
        return f"${maths}$"
    base, marks = _taken_apart(letter)
    if marks and base.isascii():
        text = r"\i" if base == "i" and marks[0] not in "\u0323\u0327\u0328" else _letter(base)
        for mark in filter(_ACCENTS.__contains__, marks):
            text = f"\\{_ACCENTS[mark]}{{{text}}}"
        return text if set(marks) <= set(_ACCENTS) else _if_unicode(letter, f"{{{text}}}")
    if (plain := unicodedata.normalize("NFKC", letter)) != letter:
        return latex_text(plain)
    if unicodedata.category(base) == "Cf" or "\ufe00" <= base <= "\ufe0f":  # these are invisible
        return ""
    return _if_unicode(letter, f"[U+{ord(letter[0]):04X}]")


def _as_maths(letter: str) -> str:
    """Empty unless it is a symbol, a Greek letter, or a raised or lowered one."""
    if letter in _MATHS:
        return _MATHS[letter]
    base, marks = _taken_apart(letter)
    if base in _MATHS and set(marks) <= set(_MATHS_ACCENTS):
        text = _MATHS[base]
        for mark in marks:
            text = f"\\{_MATHS_ACCENTS[mark]}{{{text}}}"
        return text
    plain = unicodedata.normalize("NFKC", letter)
    inner = _MATHS.get(plain) or (rf"\mathrm{{{plain}}}" if plain.isascii() else "")
    script = _SCRIPTS.get(unicodedata.decomposition(base).partition(" ")[0])
    return f"{{}}{script}{{{inner}}}" if script and inner else _MATHS.get(plain, "")


def _if_unicode(letter: str, stand_in: str) -> str:
    """XeLaTeX and LuaLaTeX take any character, and pdflatex stops at one that it lacks."""
    return rf"{{\ifdefined\Umathchar {letter}\else{stand_in}\fi}}"
