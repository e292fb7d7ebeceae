"""Calls every function of GL, and those of GLU and GLUT that draw, and notes what is not a documented error.

A long run: `PYTHONPATH=tests python -m robustness.fuzzer CALLS [FIRST_SEED]`.
"""

import collections
import contextlib
import faulthandler
import os
import random
import re
import signal
import sys
import traceback
import warnings
from unittest import mock

import numpy as np

import legacyarrays
from legacyarrays import errors, gl
from legacyarrays.api.error import GLUError, NullFunctionError
from legacyarrays.commands import COMMANDS
from legacyarrays.gl import *
from legacyarrays.spec import limits
from legacyarrays.spec.registry import prototype, token_name
from robustness import arguments, draws, features, libraries, plausible, situations
from robustness.capped import cap_memory
from support.scenes import SIZE, check_driver
from support.slips import forgiving

DOCUMENTED = (legacyarrays.GLError, errors.ContextError, TypeError, NullFunctionError, GLUError)
STEPS = 500  # of an episode, which has one situation and a few subjects, and ends with the known scene
EPISODES = 4  # of one seed, which has one context
ROUND = 4  # any so many seeds in a row call every command
SECONDS = 20  # of processor time, after which an episode counts as hung
_KINDS = {"ptr": "sync", "programObj": "program", "shaderObj": "shader"}  # other names for a kind of object

# Functions that differ only in their suffix share one turn.
FAMILIES = collections.defaultdict(lambda: collections.defaultdict(list))
for _name, _command in COMMANDS.items():
    _subject = "queries" if _command.answers else str(arguments.source_of(_name))
    FAMILIES[_subject][re.sub(r"[1-4]?N?u?[bsifd]v?$", "", _command.name)].append(_name)
SUBJECTS = [list(families.values()) for _, families in sorted(FAMILIES.items())]
EVERY_FAMILY = [family for subject in SUBJECTS for family in subject]
SHORT_FORMS = [name for name in gl.__all__ if name[:2] == "gl" and getattr(gl, name) and name not in COMMANDS]


class Hang(BaseException):
    pass


def _hang(*_):
    raise Hang


class Fuzzer:
    def __init__(self):
        self.calls = self.successes = 0
        self.called, self.succeeded = set(), set()
        self.messages = 0  # that the debug callback has heard
        self.slips = []  # the warnings, where they are forgiven
        self.faults = {}  # a description for each place that went wrong

    def note(self, what, error):
        frames = [each for each in traceback.extract_tb(error.__traceback__) if "/legacyarrays/" in each.filename]
        places = [f"{os.path.basename(each.filename)}:{each.lineno}" for each in frames[-4:]]
        key = (type(error), *(places[-1:] or [what, self.seed]))
        if key not in self.faults:
            self.faults[key] = f"seed {self.seed}: {error!r:.200} at {' '.join(places)} in {what:.300}"
            print(self.faults[key], flush=True)

    def call(self, name, *given, well_typed=False, module=gl):
        """The error, or None."""
        self.calls += 1
        self.called.add(name)
        try:
            self.result = getattr(module, name)(*given)
        except (Exception, Hang) as error:
            # With arguments of the right types, a TypeError that does not name an argument is the layer's own mistake.
            slip = well_typed and type(error) is TypeError and "cannot be written" not in str(error)
            # GLU and GLUT also raise ValueError, or warn, and then name the call.
            named = module is not gl and isinstance(error, ValueError | Warning) and name in str(error)
            if slip or not (named or isinstance(error, DOCUMENTED)):
                with np.printoptions(threshold=8, linewidth=999):
                    self.note(f"{name}{given!r}", error)
            if isinstance(error, Hang):
                raise
            return error
        self.successes += 1
        self.succeeded.add(name)
        return None

    def make(self, parameter, name, *given):
        """The new object's name, or 0. Random calls then give it for the parameter."""
        made = 0 if self.call(name, *given) or self.result is None else self.result
        made = int(made[0]) if isinstance(made, np.ndarray) else made
        self.made[parameter].append(made)
        return made

    def hear(self, *message):
        self.messages += 1

    def _invalid_enum(self, what, value, make=errors.invalid_enum):
        """Learn from check_enum which tokens would have been taken."""
        self.refused = value, sys._getframe(1).f_locals.get("allowed")
        return make(what, value)

    def _refused_by_core(self, name, given, message):
        """The core does not say what it would have taken, but its message names the token that it has refused."""
        tokens = [each for each in given if type(each) is int and token_name(each) in message]
        near = self.rng.choice(arguments.near_tokens(name))
        return (self.rng.choice(tokens), near) if tokens else None

    def _argument(self, name, parameter, earlier):
        made = self.made[_KINDS.get(parameter.name, parameter.name)][-3:]
        if (likely := plausible.values(name, parameter.name) or made) and self.rng.random() < 0.65:
            return self.rng.choice(likely)
        if parameter.name == "len" and self.rng.random() < 0.8:
            return self.rng.randrange(200)
        if parameter.pointer:
            return arguments.pointer(self.rng, parameter, earlier.get("type"), self.wildness)
        return arguments.scalar(self.rng, name, parameter, self.wildness)

    def step(self, name):
        rng, parameters = self.rng, prototype(name).parameters
        taken = self.taken.setdefault(COMMANDS[name].name, [])
        before, values = rng.choice(taken) if taken and rng.random() < 0.7 else None, {}
        for at, each in enumerate(parameters):
            keep = before and not each.pointer and rng.random() < (0.85 if each.c_type == "GLenum" else 0.5)
            values[each.name] = before[at] if keep else self._argument(name, each, values)
        given = list(values.values())
        situations.guard_saved_state(self, name)
        if parameters and parameters[-1].output and rng.random() < 0.6:
            given.pop()
        if rng.random() < self.junk:
            at = rng.randrange(len(given) + 1)
            given[at : at + rng.choice((1, 1, 1, 1, 2, 9))] = [rng.choice(arguments.JUNK)] * (rng.random() < 0.9)
            self.call(name, *given)
            return
        for _ in range(5):
            self.refused = None
            error = self.call(name, *given, well_typed=len(given) == len(parameters))
            if self.refused is None and getattr(error, "err", None) == GL_INVALID_ENUM:
                self.refused = self._refused_by_core(name, given, str(error))
            if self.refused is None:
                if error is None:
                    taken.append([*given, None])
                return
            value, allowed = self.refused
            places = [at for at, each in enumerate(given) if type(each) in (int, float) and each == value]
            choices = sorted(allowed) if hasattr(allowed, "__iter__") else arguments.ALL_TOKENS
            if not places or not choices:
                return
            given[rng.choice(places)] = rng.choice(choices)

    def short_form(self):
        rng = self.rng
        makers = (
            lambda: rng.choice(arguments.JUNK),
            lambda: rng.choice((0, 1, 2, GL_RGB, GL_TEXTURE_2D, GL_FRONT, GL_LIGHT0, GL_DIFFUSE)),
            lambda: np.ones([rng.randrange(5) for _ in range(rng.randrange(4))], rng.choice("fdBi")),
        )
        self.call(rng.choice(SHORT_FORMS), *(rng.choice(makers)() for _ in range(rng.choice((0, 1, 1, 2, 3, 4, 6)))))

    def steps(self, count, has_context=True):
        rng = self.rng
        self.wildness, self.junk = rng.choice((0.02, 0.1, 0.3)), rng.choice((0, 0.05, 0.3))
        families = [family for subject in rng.sample(SUBJECTS, 4) for family in subject]
        for _ in range(count):
            luck = rng.random()
            if luck < 0.01:
                self.short_form()
            elif luck < 0.015:
                for module, name, given in libraries.calls(rng):
                    self.call(name, *given, module=module)
            elif luck < 0.06 and has_context:
                situations.draw_something(self)
            elif luck < 0.08 and has_context:
                draws.among_static_elements(self, rng.choice(rng.choice(EVERY_FAMILY)))
            else:
                self.step(rng.choice(rng.choice(families if luck < 0.8 else EVERY_FAMILY)))

    def episode(self, context, color_index, due):
        situations.save_state()
        situations.furnish(self)
        for part in range(4):
            for feature in self.rng.sample(features.ALL, self.rng.choice((0, 0, 1, 2, 3))):
                feature(self)
            self.rng.choice(situations.SITUATIONS)(self)
            self.steps(STEPS // 4)
            for name in due[part::4]:
                self.step(name)
            situations.leave(self)
        situations.restore_state(self)
        check_driver(context)
        situations.check_known_scene(context, color_index)

    def run(self, seed):
        self.seed, self.rng, self.taken = seed, random.Random(seed), {}
        self.made = collections.defaultdict(list)
        color_index = seed % 5 == 4
        options = {"color_index": color_index, "client_arrays": seed % 7 != 6, "error_checking": seed % 9 != 8}
        self.is_forgiving = seed // 2 % 2 == 1
        with self._watching(), forgiving(self.slips.append) if self.is_forgiving else contextlib.nullcontext():
            with legacyarrays.headless(SIZE, SIZE, **options) as context:
                # With no function to tell, a traced call still has its arguments made into Python's.
                context._machine.core.set_tracing(seed % 4 == 3)
                if seed % 3 == 2:
                    settings = context._machine.common.settings
                    settings.cache_budget, settings.program_budget = self.rng.choice((0, 2**12, 2**19)), 4
                due = self.rng.sample(share := sorted(COMMANDS)[seed % ROUND :: ROUND], len(share))
                for number in range(EPISODES):
                    signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
                    self.episode(context, color_index, due[number::EPISODES])
                    # ctypes swallows an exception that is raised in a callback.
                    assert signal.getitimer(signal.ITIMER_VIRTUAL)[0], "the episode has run out of time"
            self.steps(50, has_context=False)

    @contextlib.contextmanager
    def _watching(self):
        handler = signal.signal(signal.SIGVTALRM, _hang)
        try:
            with warnings.catch_warnings(action="error"), mock.patch.object(errors, "invalid_enum", self._invalid_enum):
                yield
        except (Exception, Hang) as error:
            self.note(f"the checks after an episode, line {traceback.extract_tb(error.__traceback__)[-1].line}", error)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            signal.signal(signal.SIGVTALRM, handler)


def main(calls, seed=0):
    cap_memory()
    # A NURBS shape near the real limit takes the system's GLU longer than an episode may last.
    limits.NURBS_POINTS //= 32
    faulthandler.enable()
    fuzzer = Fuzzer()
    with contextlib.suppress(KeyboardInterrupt):
        while fuzzer.calls < calls:
            fuzzer.run(seed)
            seed += 1
    print(f"{fuzzer.calls} calls of {len(fuzzer.called)} functions, up to seed {seed - 1}")
    print(f"{len(COMMANDS.keys() - fuzzer.called)} of GL's were never called")
    print(f"{len(fuzzer.slips)} warnings of slips, {fuzzer.messages} debug messages")
    print(f"{fuzzer.successes} calls of {len(fuzzer.succeeded)} functions raised nothing; {len(fuzzer.faults)} faults")
    return bool(fuzzer.faults)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
