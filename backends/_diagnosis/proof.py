from linform.backends._diagnosis.verification import Proof, prove
from linform.backends._proof.residuals import point_residuals, violation

__all__ = ["Proof", "point_residuals", "prove", "violation"]
