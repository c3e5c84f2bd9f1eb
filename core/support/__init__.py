"""What every layer may use: files, text, dates, messages and progress."""
