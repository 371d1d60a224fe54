#!/usr/bin/env bash
# Runs a sweep over TCP between two network namespaces. The second host cannot see the input files.
set -euo pipefail
# shellcheck source=test/cluster/private_network.sh
source "$(dirname "$0")/private_network.sh"

mkdir input
cp "$root/test/fixtures/mixed_sweep.toml" input/sweep.toml
cp "$root/input/ensembles/A15.toml" input/mine.toml
printf '[[task]]\nanalysis = "threshold"\nensemble = "mine.toml"\n' >>input/sweep.toml

unshare --net --uts --mount sh -c \
  'hostname far && mount -t tmpfs none input && touch far-is-up && exec sleep infinity' &
far=$!
wait_for 10 test -e far-is-up
hostname near
ip link add near type veth peer name far netns $far || skip "this machine offers no veth pairs"
ip address add 10.77.0.1/24 dev near
ip link set near up
nsenter --target $far --net sh -c \
  'ip address add 10.77.0.2/24 dev far && ip link set far up && ip link set lo up'

# mpirun calls this in place of ssh.
cat >enter-far <<SCRIPT
#!/bin/sh
shift
exec nsenter --target $far --net --uts --mount sh -c "cd $folder; \$*"
SCRIPT
chmod +x enter-far

timeout 200 mpirun --host 10.77.0.1:1,10.77.0.2:2 -n 3 --bind-to none \
  --mca plm_rsh_agent "$folder/enter-far" --mca pml ob1 --mca btl self,tcp \
  --mca btl_tcp_if_include 10.77.0.0/24 --mca oob_tcp_if_include 10.77.0.0/24 \
  "$SCGLDPC" run input/sweep.toml -o spread.h5 >/dev/null
"$SCGLDPC" run input/sweep.toml -o local.h5 >/dev/null
same_tables spread.h5 local.h5

received=$(awk '$1 == "near:" { print $2 }' /proc/net/dev)
((received > 20000)) || fail "only $received bytes came from the second host"
echo "Two hosts gave the tables of one; $received bytes crossed the link."
