import os
def P(name, default):
    return type(default)(os.environ.get(name, default))
