PYTHON ?= python3

.PHONY: verify test quick lint results benchmarks

verify: .venv/installed
	.venv/bin/rgc-verify verify

test: .venv-dev/installed
	OPENBLAS_NUM_THREADS=1 .venv-dev/bin/pytest -q -n 2 --dist worksteal

quick: .venv-dev/installed
	OPENBLAS_NUM_THREADS=1 .venv-dev/bin/pytest -q -n 2 --dist worksteal -m 'not slow'

lint: .venv-dev/installed
	.venv-dev/bin/ruff check .
	.venv-dev/bin/ruff format --check .
	.venv-dev/bin/mypy
	.venv-dev/bin/lint-imports

# Everything committed that the program writes, apart from the long runs in docs/data.
results: .venv/installed
	.venv/bin/rgc-verify motifs --max-rods 9 --out rgc_verify/model/motifs
	.venv/bin/rgc-verify motifs --dimension 3 --out rgc_verify/model/motifs
	.venv/bin/rgc-verify motifs --dimension 3 --shape thick --out rgc_verify/model/motifs
	.venv/bin/python -m rgc_verify.theorems.formal.motif_tables rgc_verify/theorems/formal/coq
	.venv/bin/rgc-verify prove --out proofs
	.venv/bin/rgc-verify graphlets --out graphlets
	.venv/bin/rgc-verify graphlets --dimension 3 --out graphlets/space

benchmarks: .venv-dev/installed
	.venv-dev/bin/pip install -q 'pyrigi>=1.3'
	.venv-dev/bin/python benchmarks/engines.py docs/images/engines.png
	.venv-dev/bin/python benchmarks/commands.py
	.venv-dev/bin/python benchmarks/first_answer.py
	.venv-dev/bin/python benchmarks/members.py
	.venv-dev/bin/python benchmarks/hard_geometry.py
	.venv-dev/bin/python benchmarks/rounding.py
	.venv-dev/bin/python benchmarks/percolation.py
	.venv-dev/bin/python benchmarks/springs.py
	.venv-dev/bin/python benchmarks/space.py
	.venv-dev/bin/python benchmarks/thick.py
	.venv-dev/bin/python benchmarks/formal.py
	.venv-dev/bin/python benchmarks/stiffness.py
	.venv-dev/bin/python benchmarks/fine_fibres.py
	.venv-dev/bin/python benchmarks/space_checks.py
	.venv-dev/bin/python benchmarks/space_accuracy.py docs/data/motif-steps.csv

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/pip install -q -e .
	touch $@

.venv-dev/installed: pyproject.toml
	$(PYTHON) -m venv .venv-dev
	.venv-dev/bin/pip install -q -e '.[dev]'
	touch $@
