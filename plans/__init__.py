"""Test plans: catalogue, design, exact risks and the decision rule. Free of Django."""
