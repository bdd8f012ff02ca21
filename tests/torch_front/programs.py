"""The modules behind the stored programs. To store one, run this with its release and torch 2.6."""

import sys

import torch

import veriltl as tl

PATHS = torch.sin(torch.arange(48.0) ** 2).reshape(3, 8, 2)
LENGTHS = torch.tensor([8, 5, 7])
TIMES = torch.tensor([0, 0.5, 1.5, 2, 2.5, 4, 4.25, 6])


class Steps(torch.nn.Module):
    """What release 8060c76 had."""

    def forward(self, paths, lengths, times):
        spec = (
            "G[1,4](norm(x - 0.3, y) >= 0.4) & (y <= 0.9 U[0,3] x > 0.5) & F[2,3](x * y != 0.1)"
            " & (!(x == y) R X(0.7 <= abs(y))) & (F(x < -0.8) <-> G(y >= -0.95 | false))"
        )
        signals = {"x": paths[..., 0], "y": paths[..., 1]}
        return (
            tl.loss(spec, signals, gamma=0.1, lengths=lengths),
            tl.loss(spec, signals, gamma=0.05, semantics="paper", start=1),
            tl.holds("G[0,2](x + y <= 0.8)", signals, lengths=lengths, start=2),
        )


class Clocks(torch.nn.Module):
    """What release 009e429 added."""

    def forward(self, paths, lengths, times):
        spec = (
            "G(on -> F[0,1500ms](norm(x - 0.3, y) <= 0.6)) & G[1,inf](x >= 0.9 -> O[0.5,2](y < 0))"
            " & F(rise(x > 0) & (y <= 0.95 S[0,2] x * y <= 0.1) & Y(1 < 2))"
        )
        signals = {"x": paths[..., 0], "y": paths[..., 1], "on": paths[..., 0].detach() > 0.5}
        return (
            tl.loss(spec, signals, gamma=0.1, lengths=lengths, times=times, given=["on"]),
            tl.robustness(spec, signals, gamma=0.1, dt=0.5, start=1, every_step=True),
            tl.holds(spec, signals, lengths=lengths, times=times, every_step=True),
        )


class Chances(torch.nn.Module):
    """What 1e8073d added. It was stored with torch 2.16."""

    def forward(self, paths, lengths, times):
        signals = {
            "p": paths[..., 0].sigmoid(),
            "q": tl.bernoulli(logits=paths[..., 1]),
            "seen": tl.categorical(logits=paths, labels=["a", "b"]),
            "y": paths[..., 1].detach(),
        }
        return (
            tl.probability("G[0,3](p -> F[0,2] q)", signals, lengths=lengths),
            tl.log_probability('G(y > 0 -> seen == "a") & F p', signals, given=["y"], start=1),
            tl.holds("F(y > 0.9)", signals, lengths=lengths),
        )


def results(module):
    """The outputs, and the gradient of each that has one."""
    paths = PATHS.clone().requires_grad_()
    *scores, verdicts = module(paths, LENGTHS, TIMES)
    totals = [each.tanh().sum() for each in scores]
    gradients = [torch.autograd.grad(each, paths, retain_graph=True)[0] for each in totals]
    return [each.detach() for each in scores] + gradients + [verdicts]


if __name__ == "__main__":
    module, stem = globals()[sys.argv[1]](), sys.argv[2]
    with torch.no_grad():  # Torch 2.6 cannot load a program that switches gradients off itself.
        program = torch.export.export(module, (PATHS, LENGTHS, TIMES))
    for node in program.graph.nodes:
        node.meta.pop("stack_trace", None)
    torch.export.save(program, f"{stem}.pt2")
    torch.save(results(module), f"{stem}.pt")
