"""Explains a proof in lines that a student can read. The kernel checks each line that is shown."""

from fracalg.prover.steps.lines import Step, Steps

__all__ = ["Step", "Steps"]
