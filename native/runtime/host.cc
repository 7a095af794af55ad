#include "host.h"

#include "crossing.h"
#include "program.h"

namespace runtime::host {

namespace {

// One call into a heap may ask millions of times, so what each leaves with V8 is released at once.
class Request {
 public:
  Request() { crossing_.check(napi_open_handle_scope(crossing_.env(), &scope_)); }
  Request(const Request&) = delete;
  Request& operator=(const Request&) = delete;
  ~Request() { napi_close_handle_scope(crossing_.env(), scope_); }

  Crossing& crossing() const { return crossing_; }
  napi_value pass(Value value) const { return crossing_.toJavaScript(value); }

  // For a function of Node-API whose last parameter takes the result.
  template <typename Function, typename... Given>
  Value ask(Function function, Given... given) const {
    napi_value result = nullptr;
    crossing_.check(function(crossing_.env(), given..., &result));
    return crossing_.fromJavaScript(result);
  }

 private:
  Crossing& crossing_ = Crossing::current();
  napi_handle_scope scope_ = nullptr;
};

struct PassedArguments {
  std::array<napi_value, kMaxArguments> values = {};
  size_t count = kMaxArguments;

  PassedArguments(const Request& request, const Arguments& arguments) {
    while (count > 0 && arguments[count - 1].isUndefined()) count--;
    for (size_t i = 0; i < count; i++) values[i] = request.pass(arguments[i]);
  }
};

}  // namespace

Value imports() {
  const Request request;
  return request.ask(napi_get_named_property, request.crossing().bridge(), "imports");
}

Value globalObject() { return Request().ask(napi_get_global); }

Value get(Foreign* object, Name name, bool isConstant) {
  const Request request;
  const Value value = request.ask(napi_get_named_property, request.pass(Value(object)), kProgram.names.items[name]);
  if (isConstant) append(object->constants, {name, value});
  return value;
}

Value get(Foreign* object, Value key) {
  const Request request;
  return request.ask(napi_get_property, request.pass(Value(object)), request.pass(key));
}

void set(Foreign* object, Name name, Value value) {
  const Request request;
  request.crossing().check(napi_set_named_property(request.crossing().env(), request.pass(Value(object)),
                                                   kProgram.names.items[name], request.pass(value)));
}

Value call(Foreign* function, Value receiver, const Arguments& arguments) {
  const Request request;
  const PassedArguments passed(request, arguments);
  return request.ask(napi_call_function, request.pass(receiver), request.pass(Value(function)), passed.count,
                     passed.values.data());
}

Value construct(Value constructor, const Arguments& arguments) {
  const Request request;
  const PassedArguments passed(request, arguments);
  return request.ask(napi_new_instance, request.pass(constructor), passed.count, passed.values.data());
}

void raise(Value error) {
  const Request request;
  napi_throw(request.crossing().env(), request.pass(error));
  throw Thrown();
}

String* toString(Value value) {
  const Request request;
  return expect<String>(request.ask(napi_coerce_to_string, request.pass(value)));
}

Buffer* makeBuffer(int64_t byteLength) {
  if (byteLength < 0 || byteLength > INT32_MAX) throwTypeError("a buffer cannot have that length");
  const Request request;
  Crossing& crossing = request.crossing();
  void* bytes = nullptr;
  napi_value owner = nullptr;
  crossing.check(napi_create_arraybuffer(crossing.env(), static_cast<size_t>(byteLength), &bytes, &owner));
  Buffer* buffer = heap().makeBuffer(static_cast<uint8_t*>(bytes), byteLength);
  crossing.keep(buffer, owner);
  return buffer;
}

}  // namespace runtime::host
