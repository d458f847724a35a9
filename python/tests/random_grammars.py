"""Small random grammars in NLTK's syntax, with all that its feature grammars can hold."""

import random

WORDS = ["a", "b"]
CATEGORIES = ["S", "A", "B"]
ATOMS = ["x", "y", "x", "y", "'x'", "1", "0", "True", "False", "'True'", "None", "-1", "'1'", r"'it\'s'", "_", "''"]
VARIABLES = ["?x", "?y"]
CLOSED_TERMS = [
    "kim",
    r"\x.run(x)",
    r"\y.run(y)",
    r"\P.P(kim)",
    r"\x y.see(y,x)",
    r"\P.all x.(dog(x) -> P(x))",
    r"\P Q.exists y.(P(y) & -Q(y))",
    r"\x.exists y.(see(x,y) | (x = y))",
]


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        # Each grammar uses a few of the kinds, so that its rules often fit each other.
        kinds = ["structure", "list", "tuple", "set", "slash", "tag", "term", "odd atom", "empty rule", "rival"]
        self.kinds = set(self.random.sample(kinds, self.random.randint(1, 4)))

    def uses(self, kind, chance):
        return kind in self.kinds and self.random.random() < chance

    def atom(self):
        return self.random.choice(ATOMS if self.uses("odd atom", 0.7) else ATOMS[:2])

    def plain(self):
        return self.random.choice(VARIABLES) if self.random.random() < 0.5 else self.atom()

    def value(self, depth):
        def several(make):
            return [make() for _ in range(self.random.randint(1, 2))]

        if depth < 2 and self.uses("structure", 0.3):
            return self.category(depth + 1) if self.random.random() < 0.3 else f"[{self.features(depth + 1)}]"
        if depth < 2 and self.uses("list", 0.25):
            # NLTK takes `[-1` for a feature.
            return f"[{', '.join(several(lambda: self.value(depth + 1)))}]".replace("[-1", "[1")
        for kind, (opening, closing) in (("tuple", "()"), ("set", "{}")):
            if self.uses(kind, 0.25):
                items = several(self.plain) if self.random.random() < 0.85 else ["/"]
                between = " + " if self.random.random() < 0.5 else ", "
                if kind == "set" and between == " + ":
                    # ucp refuses `{?x + ?x}`.
                    items = list(dict.fromkeys(items))
                return opening + between.join(items) + ("," if len(items) == 1 and items != ["/"] else "") + closing
        return self.plain()

    def features(self, depth, more=()):
        if depth == 0 and self.uses("tag", 0.15):
            return ", ".join([f"F=(1)[{self.features(1)}]", "G->(1)", *more])
        names = self.random.sample(["F", "G"], self.random.choice([0, 1, 1, 2]))
        signed = [self.random.choice("+-") + name if self.uses("odd atom", 0.2) else None for name in names]
        return ", ".join([*(sign or f"{name}={self.value(depth)}" for name, sign in zip(names, signed)), *more])

    def category(self, depth=0, name=None, more=()):
        name, more, slash = name or self.random.choice(CATEGORIES), list(more), ""
        if depth < 2 and self.uses("slash", 0.25):
            gap = self.random.choice(["B", "B", "?z", f"B[F={self.plain()}]"])
            if self.random.random() < 0.3:
                more.append(f"*slash*={gap if '[' in gap else gap + '[]'}")
            else:
                slash = f"/{gap}"
        if depth > 0 and self.random.random() < 0.3:
            return f"[{self.features(depth, [f'*type*={name!r}', *more])}]{slash}"
        return f"{name}[{self.features(depth, more)}]{slash}"

    def rule(self, mother):
        length = 0 if self.uses("empty rule", 0.15) else self.random.choice([1, 1, 2, 2, 2, 3])
        names = [self.random.choice([*CATEGORIES, "A", "B", None]) for _ in range(length)]
        return self.rule_of(mother, names)

    def rule_of(self, mother, names):
        holes = [f"?m{place}" for place, name in enumerate(names) if name]
        daughters = [
            self.category(0, name, self.meaning(f"?m{place}")) if name else repr(self.random.choice(WORDS))
            for place, name in enumerate(names)
        ]
        return f"{self.category(0, mother, self.meaning(self.term(holes)))} -> {' '.join(daughters)}"

    def meaning(self, value):
        return [f"SEM={value}"] if "term" in self.kinds else []

    def term(self, holes):
        if not holes:
            return f"<{self.random.choice(CLOSED_TERMS)}>"
        one, other = self.random.choice(holes), self.random.choice(holes)
        if one == other:
            return self.random.choice([one, f"<{one}>"])
        forms = ["<{}({})>", r"<\x.({}(x) & {}(x))>", r"<\y.{}(\x.{}(y))>", "<({} <-> {})>", "<see({},{})>"]
        return self.random.choice(forms).format(one, other)

    def rivals(self):
        """Rules that differ only in which values are variables."""
        mother, daughters = self.random.choice(CATEGORIES), self.random.choices(CATEGORIES[1:], k=2)
        sides = ([f"{name}[F={self.random.choice(['x', '?x', '?y'])}]" for name in (mother, *daughters)] for _ in "123")
        return [f"{head} -> {' '.join(rest)}" for head, *rest in sides]

    def feature_grammar(self):
        rules = [
            self.rule(mother) for mother in ["S", "S", *self.random.choices(CATEGORIES, k=self.random.randint(1, 3))]
        ]
        for word in WORDS * 2:
            rules.append(f"{self.category(0, self.random.choice('SAABB'), self.meaning(self.term([])))} -> {word!r}")
        rules += self.rivals() if "rival" in self.kinds else []
        start = self.random.choice(["", "% start S\n", "% start S\n", f"% start {self.category(0, 'S')}\n"])
        return start + "\n".join(rules)

    def plain_grammar(self):
        symbols = [*CATEGORIES, *CATEGORIES, *map(repr, WORDS)]
        lengths = [self.random.choice([0, 1, 1, 1, 2, 2, 3]) for _ in range(6)]
        mothers = ["S", *self.random.choices(CATEGORIES, k=5)]
        rules = [f"{it} -> {' '.join(self.random.choices(symbols, k=n))}" for it, n in zip(mothers, lengths)]
        return "\n".join(rules + [f"{self.random.choice(CATEGORIES)} -> {word!r}" for word in WORDS])


def random_grammar(seed):
    """Its text and its extension. One in ten has no features."""
    return (Writer(seed).plain_grammar(), "cfg") if seed % 10 == 0 else (Writer(seed).feature_grammar(), "fcfg")
