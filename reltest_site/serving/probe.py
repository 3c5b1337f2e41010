"""`python -m reltest_site.serving.probe PORT`: a health check for an image that has no curl."""

import sys
from http.client import HTTPConnection


def is_healthy(port: int) -> bool:
    connection = HTTPConnection("127.0.0.1", port, timeout=12)
    try:
        connection.request("GET", "/health")
        return connection.getresponse().status == 200
    except OSError:
        return False
    finally:
        connection.close()


if __name__ == "__main__":
    sys.exit(0 if is_healthy(int(sys.argv[1])) else 1)
