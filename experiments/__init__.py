"""The paper's experiments and the benchmark, through the public interface of veriltl."""
