from ..kernel import *  # noqa
