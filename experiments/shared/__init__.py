"""What the experiments are built from: constraints, models, the training loop and reports."""
