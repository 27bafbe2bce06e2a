// A parameter that takes any callable, as std::function_ref does from C++26 on.
#pragma once

namespace sessile {

template <class Signature>
class FunctionRef;

/// Unlike std::function, it copies nothing and is quick to compile. The callable must outlive it.
template <class... Arguments>
class FunctionRef<void(Arguments...)> {
 public:
  template <class Callable>
  FunctionRef(const Callable& callable)
      : callable_(&callable), call_([](const void* erased, Arguments... arguments) {
          (*static_cast<const Callable*>(erased))(arguments...);
        }) {}

  void operator()(Arguments... arguments) const { call_(callable_, arguments...); }

 private:
  const void* callable_;
  void (*call_)(const void*, Arguments...);
};

}  // namespace sessile
