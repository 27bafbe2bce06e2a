# shellcheck shell=sh
# What this machine has. Both tools/install-deps and tools/make/configure ask here.
# shellcheck disable=SC2086  # the compiler's name and its flags are lists of words

CXX=${CXX:-g++}

# The prefixes that the compiler does not search by itself, as absolute paths. Naming /usr/include to it would
# break the order of its own headers.
own_prefixes() {
  for prefix in ${DEPS_PREFIX:-} /opt/homebrew; do
    case $prefix in \~/*) prefix=$HOME/${prefix#*/} ;; esac
    prefix=$(CDPATH='' cd "$prefix" 2> /dev/null && pwd) || continue
    [ "$prefix" = /usr ] || echo "$prefix"
  done
}

# The flags that find Eigen's and SuiteSparse's headers, which packages put in folders of their own.
# Under each prefix in turn, the first that has them wins, be it in such a folder or in include/ itself.
include_flags() {
  for header in eigen3/Eigen/Core suitesparse/cholmod.h; do
    for prefix in $(own_prefixes) /usr /usr/local; do
      [ -e "$prefix/include/$header" ] && printf ' %s' "-isystem $prefix/include/${header%%/*}" && break
      [ -e "$prefix/include/${header#*/}" ] && break
    done
  done
  for prefix in $(own_prefixes); do
    [ ! -d "$prefix/include" ] || printf ' %s' "-isystem $prefix/include"
  done
}

library_flags() {
  for prefix in $(own_prefixes); do
    for folder in "$prefix/lib64" "$prefix/lib"; do
      [ ! -d "$folder" ] || printf ' %s' "-L$folder -Wl,-rpath,$folder"
    done
  done
}

# compiler ARGUMENTS... reads a program from standard input, and prints nothing.
compiler() {
  # shellcheck disable=SC2046
  $CXX ${CPPFLAGS:-} $(include_flags) $(library_flags) ${LDFLAGS:-} -x c++ - "$@" -o /dev/null > /dev/null 2>&1
}

has_header() { printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$1" | compiler -E; }

# links HEADER EXPRESSION FLAGS...
links() {
  program="#include <$1>
int main() { return $2; }"
  shift 2
  echo "$program" | compiler "$@"
}

has_command() { command -v "$1" > /dev/null; }

# Where libblas stands for one of several libraries, as on Debian, what counts is the one that it leads to.
has_optimised_blas() {
  [ "$(uname)" = Darwin ] && return
  for name in libblas.so.3 libopenblas.so libflexiblas.so libmkl_rt.so; do
    library=$($CXX -print-file-name=$name 2> /dev/null)
    [ -e "$library" ] && readlink -f "$library" | grep -qiE 'openblas|flexiblas|mkl|blis|atlas' && return
  done
  return 1
}

# Prints the first Python that has this module. The one on the PATH may not see the system's packages.
python_with() {
  for python in python3 "${SYSTEM_PYTHON:-/usr/bin/python3}"; do
    "$python" -c "import importlib.util as u; exit(not u.find_spec('$1'))" 2> /dev/null && echo "$python" && return
  done
  return 1
}
