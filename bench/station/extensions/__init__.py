"""A lab's own drivers and procedures, beside ours."""
