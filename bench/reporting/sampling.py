from typing import Any

from acceptance.sampling import SamplingPlan


def sampling_document(plan: SamplingPlan) -> dict[str, Any]:
    return vars(plan) | {
        "aql": float(plan.aql),
        "source": str(plan.source),
        "notes": list(plan.notes),
    }
