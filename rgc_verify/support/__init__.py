"""What every layer needs: compiling, threads, errors, limits and wording."""
