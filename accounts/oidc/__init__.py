"""Single sign-on: talking to the identity provider by OpenID Connect. Nothing here writes."""
