"""`python -m workbench.cli` is the `lfg` command."""

from workbench.cli import main

if __name__ == "__main__":
    main()
