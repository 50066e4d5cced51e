"""NuSVC and NuSVR beside scikit-learn's, with one thread each."""

import os
from unittest.mock import patch

from benchmarks.everyday import OURS, compare
from benchmarks.workloads import NU_LARGE, NU_SMALL

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def run() -> str:
    parts = {"More than 2,000 rows": NU_LARGE, "Up to 2,000 rows": NU_SMALL}
    with patch.dict(os.environ, _ONE_THREAD):  # which the libraries' processes inherit
        return "\n".join(
            f"### {title}\n\n{compare(workloads, (OURS, 'scikit-learn'))}"
            for title, workloads in parts.items()
        )
