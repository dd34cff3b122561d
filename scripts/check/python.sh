#!/usr/bin/env bash
# Installs the Python package from its path, sdist, git URL and wheel, and runs
# each outside the checkout. Then type-checks it and runs its tests, in the newest
# and the oldest pipecat and LiveKit that it allows and that can be installed.
#
# Usage: scripts/check/python.sh
#
# The frameworks are installed once, in $CAESURA_PYTHON_ENV or the user's cache.
set -euo pipefail
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"
need go git python3
project=$root/client/python
environment=${CAESURA_PYTHON_ENV:-${XDG_CACHE_HOME:-$HOME/.cache}/caesura/python}
python=$environment/bin/python
oldest_python=$environment-oldest/bin/python
cd "$work"

# install_frameworks ENVIRONMENT REQUIREMENTS
install_frameworks() {
  local installed=$1/requirements.txt
  [[ -x $1/bin/python ]] && cmp -s "$2" "$installed" && return
  python3 -m venv "$1"
  "$1/bin/python" -m pip install --quiet --no-compile --upgrade --requirement "$2"
  cp "$2" "$installed"
}

# version_of PYTHON DISTRIBUTION
version_of() {
  "$1" -c 'import importlib.metadata as m, sys; print(m.version(sys.argv[1]))' "$2"
}

# run_tests PYTHON PYTEST_ARGUMENT...
run_tests() {
  echo "+ pipecat-ai $(version_of "$1" pipecat-ai), livekit-agents $(version_of "$1" livekit-agents)"
  "$1" -m pytest --quiet -p no:cacheprovider "${@:2}"
}

# try_install ENVIRONMENT PIP_ARGUMENT...
try_install() {
  local bin=$1/bin
  echo "+ pip install ${*:2}"
  "$python" -m pip --python "$bin/python" install --quiet --no-compile "${@:2}"
  PATH=$bin "$bin/python" -I - <"$project/tests/installed.py"
  [[ $(PATH=$bin caesura phrase --model punctuation --text 'Yes, go.') == 'Yes, || go.' ]] ||
    fail "the installed command gave a wrong answer"
}

install_frameworks "$environment" "$project/requirements-dev.txt"
install_frameworks "$environment-oldest" "$project/requirements-oldest.txt"
# This builds the wheel from the sdist.
"$python" -m build --outdir dist "$project" >build.log 2>&1 || fail "$(cat build.log)"

python3 -m venv --without-pip bare
try_install "$work/bare" "$project"
for source in dist/*.tar.gz "git+file://$root#subdirectory=client/python"; do
  try_install "$work/bare" --force-reinstall --no-deps "$source"
done

# Debian's grpcio and protobuf are the oldest that the package allows.
/usr/bin/python3 -m venv --system-site-packages --without-pip oldest
try_install "$work/oldest" --no-index dist/*.whl
use_binary oldest/bin/caesura
start_server
oldest/bin/python "$project/example.py" "$grpc_address"

for interpreter in "$python" "$oldest_python"; do
  "$interpreter" -m pip install --quiet --force-reinstall --no-deps dist/*.whl
done
mkdir python
cp -r "$root/client/testdata" .
cp -r "$project"/{pyproject.toml,example.py,measure,tests} python
cd python
"$python" -m mypy --cache-dir "$environment/mypy" --package caesura --exclude /v1/
"$python" -m mypy --cache-dir "$environment/mypy" example.py measure tests

# The tests mostly wait, so the two runs share the time.
older=()
for framework in pipecat-ai livekit-agents; do
  [[ $(version_of "$python" $framework) == "$(version_of "$oldest_python" $framework)" ]] ||
    older+=(tests/test_"${framework%-*}"*.py)
done
((${#older[@]} == 0)) || run_tests "$oldest_python" "${older[@]}" >oldest.log 2>&1 &
testing_oldest=$!
status=0
run_tests "$python" || status=$?
wait "$testing_oldest" || status=$?
((${#older[@]} == 0)) || cat oldest.log
exit "$status"
