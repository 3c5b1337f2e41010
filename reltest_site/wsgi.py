"""For another WSGI server than `reltest serve`, which needs `reltest worker` beside it."""

from django.core.wsgi import get_wsgi_application

from reltest_site.cli import prepare_environment

prepare_environment()
application = get_wsgi_application()
