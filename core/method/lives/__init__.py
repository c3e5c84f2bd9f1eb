"""The factor method: estimated, residual and design lives."""
