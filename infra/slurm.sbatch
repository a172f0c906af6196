#!/usr/bin/env bash
# Runs one job on a silo for each node of an allocation. Redis keeps its state in the output folder, so if the time runs out,
# the same command resumes. fv, redis-server and openssl must be on the PATH, and the folder on a disk that the nodes share.
# Usage: sbatch --nodes 8 infra/slurm.sbatch invert job.yaml results      from the repository's root, or with FV_INFRA set
# The job starts when every node has joined, or after FV_NODE_WAIT seconds (300) with those that have.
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
redis-server --bind "$head" --protected-mode no --port 0 --tls-port "$port" --dir "$state" \
  --appendonly yes --appendfsync always --maxmemory "${FV_REDIS_MEMORY:-4gb}" --maxmemory-policy noeviction \
  --tls-cert-file "$FV_TLS/tls.crt" --tls-key-file "$FV_TLS/tls.key" --tls-ca-cert-file "$FV_REDIS_CA" >"$state/redis.log" &
redis=$!
: >"$state/silos.log"
srun --no-kill --kill-on-bad-exit=0 sh -c 'exec fv silo --listen "$(hostname)"' 2> >(tee -a "$state/silos.log" >&2) &
silos=$!
trap 'kill "$silos" || true; wait "$silos" || true; kill "$redis"; wait' EXIT

# A job divides its memory among the silos that it finds at its start.
nodes=${SLURM_JOB_NUM_NODES:-1} deadline=$((SECONDS + ${FV_NODE_WAIT:-300}))
joined() { grep -c ' ready on ' "$state/silos.log" || true; }
while (($(joined) < nodes && SECONDS < deadline)) && kill -0 "$silos" 2>/dev/null; do sleep 0.5; done
(($(joined) >= nodes)) || echo "warning: only $(joined) of $nodes nodes have joined. See $state/silos.log." >&2
fv "$verb" "$job" -o "$folder"
