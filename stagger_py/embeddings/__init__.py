"""Word vectors and clusters: read, train and write them."""

from stagger_py.embeddings.cluster_files import read_clusters, write_clusters
from stagger_py.embeddings.kmeans import Clusters, cluster
from stagger_py.embeddings.training import train_vectors
from stagger_py.embeddings.vector_files import read_vectors, write_vectors
from stagger_py.embeddings.vectors import Vectors

__all__ = [
    "Clusters",
    "Vectors",
    "cluster",
    "read_clusters",
    "read_vectors",
    "train_vectors",
    "write_clusters",
    "write_vectors",
]
