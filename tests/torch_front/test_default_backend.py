"""`torch.compile` as users call it, with the backend that needs a C++ compiler."""

import torch
from torch.testing import assert_close

import veriltl as tl
from cases import noise


def test_a_compiled_module_gives_the_eager_loss_and_gradient():
    torch.compiler.reset()
    constraint = tl.ConstraintLoss("G(y <= 0.8) & F[0,3](norm(x - 0.3, y) <= 0.1)", gamma=0.1)

    def loss(steps):
        return constraint(tl.columns(steps.cumsum(1), "x y"))

    steps = noise(3, 6, 2).requires_grad_()
    compiled, eager = torch.compile(loss, fullgraph=True)(steps), loss(steps)
    assert_close(compiled, eager)
    assert_close(torch.autograd.grad(compiled, steps), torch.autograd.grad(eager, steps))
