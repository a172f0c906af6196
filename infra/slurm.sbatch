#!/usr/bin/env bash
# Runs one job on a silo for each node of an allocation. Redis keeps its state in the output folder, so if the time runs out,
# the same command resumes. fv, redis-server and openssl must be on the PATH, and the folder on a disk that the nodes share.
# Usage: sbatch --nodes 8 infra/slurm.sbatch invert job.yaml results      from the repository's root, or with FV_INFRA set
#SBATCH --job-name=fv
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
set -euo pipefail
verb=$1 job=$2 folder=$3
state=$folder/.cluster port=${FV_REDIS_PORT:-16379} head=$(hostname)

rm -rf "$state/tls"
(umask 077 && "${FV_INFRA:-infra}/make-certificates" "$state/tls" "$head")
FV_TLS=$(realpath "$state/tls")
export FV_TLS FV_REDIS_CA=$FV_TLS/ca.crt FV_CLUSTER=$head:$port,ssl=true

# Redis admits only holders of the certificate, so it needs no password.
redis-server --bind "$head" --protected-mode no --port 0 --tls-port "$port" --appendonly yes --dir "$state" \
  --tls-cert-file "$FV_TLS/tls.crt" --tls-key-file "$FV_TLS/tls.key" --tls-ca-cert-file "$FV_REDIS_CA" >"$state/redis.log" &
redis=$!
srun --no-kill --kill-on-bad-exit=0 sh -c 'exec fv silo --listen "$(hostname)"' &
silos=$!
trap 'kill "$silos"; wait "$silos" || true; kill "$redis"; wait' EXIT

for _ in $(seq 20); do fv jobs >/dev/null 2>&1 && break || sleep 1; done
fv "$verb" "$job" -o "$folder"
