# A bare number in a template may be a coordinate or an attribute's value, so it keeps its point.
# Numbers for people go through the filters of campaigns.templatetags.figures.
DECIMAL_SEPARATOR = "."
