// Pricing for the inner loop of a heuristic, where even Python's checks of the arguments would take
// longer than the work. So lists and arrays are read here, in place.
#include <bit>
#include <cmath>
#include <cstring>

#include "bindings.hpp"
#include "io/input.hpp"
#include "model/pricer.hpp"

namespace flowlag {
namespace {

// Python retries with a plain list, or says what it expected.
[[noreturn]] void refuse_type() {
  PyErr_Clear();
  throw nb::type_error("job indices");
}

std::int64_t index_of(PyObject* item) {
  int overflow = 0;
  const std::int64_t index = PyLong_AsLongLongAndOverflow(item, &overflow);
  if (PyBool_Check(item) || (index == -1 && (overflow != 0 || PyErr_Occurred()))) refuse_type();
  return index;
}

// An array of whole numbers in the machine's byte order, with one or two dimensions.
class IndexArray {
 public:
  explicit IndexArray(nb::handle array) {
    if (PyObject_GetBuffer(array.ptr(), &view_, PyBUF_RECORDS_RO) != 0) refuse_type();
    if (std::strlen(view_.format) == 1 && std::strchr("bhilqBHILQ", *view_.format) != nullptr &&
        (view_.ndim == 1 || view_.ndim == 2) && !PyBytes_Check(array.ptr()))
      return;
    PyBuffer_Release(&view_);
    refuse_type();
  }
  IndexArray(const IndexArray&) = delete;
  IndexArray& operator=(const IndexArray&) = delete;
  ~IndexArray() { PyBuffer_Release(&view_); }

  [[nodiscard]] bool flat() const { return view_.ndim == 1; }

  // Calls `visit` with each row, as a range.
  void for_each_row(const auto& visit) const {
    const bool has_sign = *view_.format >= 'a';
    if (view_.itemsize == 8)
      return has_sign ? rows<std::int64_t>(visit) : rows<std::uint64_t>(visit);
    if (view_.itemsize == 4)
      return has_sign ? rows<std::int32_t>(visit) : rows<std::uint32_t>(visit);
    if (view_.itemsize == 2)
      return has_sign ? rows<std::int16_t>(visit) : rows<std::uint16_t>(visit);
    return has_sign ? rows<std::int8_t>(visit) : rows<std::uint8_t>(visit);
  }

 private:
  template <typename Index>
  void rows(const auto& visit) const {
    const Py_ssize_t length = view_.shape[view_.ndim - 1];
    const Py_ssize_t stride = view_.strides[view_.ndim - 1];
    std::vector<Index> copy;
    for (Py_ssize_t row = 0; row < (flat() ? 1 : view_.shape[0]); ++row) {
      const char* const first = static_cast<const char*>(view_.buf) + row * view_.strides[0];
      if (stride == sizeof(Index) && std::bit_cast<std::uintptr_t>(first) % sizeof(Index) == 0) {
        visit(std::span(reinterpret_cast<const Index*>(first), length));
        continue;
      }
      copy.resize(length);
      for (Py_ssize_t at = 0; at < length; ++at)
        std::memcpy(&copy[at], first + at * stride, sizeof(Index));
      visit(std::span<const Index>(copy));
    }
  }

  Py_buffer view_{};
};

class PythonPricer {
 public:
  explicit PythonPricer(const Input& input)
      : pricer_(input.instance), unit_(input.objective_scale().steps_per_unit()) {}

  nb::object cost(nb::handle order) {
    if (PyList_Check(order.ptr())) return number(pricer_.cost(listed(order)));
    const IndexArray array(order);
    std::vector<Time> costs;
    array.for_each_row([&](const auto& row) { costs.push_back(pricer_.cost(row)); });
    return array.flat() ? number(costs[0]) : array_of(costs);
  }

  nb::object insertion_costs(nb::handle order, nb::handle job) {
    const std::int64_t inserted = index_of(job.ptr());
    if (!PyList_Check(order.ptr())) {
      const IndexArray array(order);
      if (!array.flat()) refuse_type();
      array.for_each_row([&](const auto& row) { indices_.assign(row.begin(), row.end()); });
      const std::span<const Time> costs = pricer_.insertion_costs(indices_, inserted);
      return array_of({costs.begin(), costs.end()});
    }
    const std::span<const Time> view = pricer_.insertion_costs(listed(order), inserted);
    const std::vector<Time> costs(view.begin(), view.end());
    nb::object list = nb::steal(PyList_New(std::ssize(costs)));
    for (Py_ssize_t at = 0; const Time cost : costs)
      PyList_SetItem(list.ptr(), at++, number(cost).release().ptr());
    return list;
  }

 private:
  // An item's own conversion may run any Python code, so the list is read into a spare vector.
  std::span<const std::int64_t> listed(nb::handle list) {
    std::vector<std::int64_t> indices = std::move(indices_);
    indices.resize(PyList_Size(list.ptr()));
    for (Py_ssize_t at = 0; std::int64_t& index : indices) {
      PyObject* const item = PyList_GetItem(list.ptr(), at++);
      if (item == nullptr) refuse_type();
      index = index_of(item);
    }
    return indices_ = std::move(indices);
  }

  [[nodiscard]] nb::object number(Time cost) const {
    return nb::steal(unit_ == 1 ? PyLong_FromLongLong(cost)
                                : PyFloat_FromDouble(static_cast<double>(cost) / unit_));
  }

  [[nodiscard]] nb::object array_of(const std::vector<Time>& costs) {
    const nb::object bytes = nb::steal(PyByteArray_FromStringAndSize(
        reinterpret_cast<const char*>(costs.data()), std::ssize(costs) * Py_ssize_t{sizeof(Time)}));
    if (!from_buffer_) from_buffer_ = nb::module_::import_("numpy").attr("frombuffer");
    const nb::object array = from_buffer_(bytes, "q");
    return unit_ == 1 ? array : array / nb::float_(unit_);
  }

  Pricer pricer_;
  double unit_;  // of the objective, in steps
  std::vector<std::int64_t> indices_;
  nb::object from_buffer_;
};

}  // namespace

void bind_pricing(nb::module_& module) {
  nb::class_<PythonPricer>(module, "Pricer")
      .def(nb::init<const Input&>())
      .def("cost", &PythonPricer::cost)
      .def("insertion_costs", &PythonPricer::insertion_costs);
}

}  // namespace flowlag
