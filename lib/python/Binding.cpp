// diffquant._core: DiffQuant.h for Python. It knows no tool, option or table; diffquant/_core.pyi has its types.

#include <diffquant/base/Error.h>
#include <diffquant/base/NameTable.h>

#include <DiffQuant/DiffQuant.h>
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <cmath>
#include <span>

namespace nb = nanobind;
namespace Api = DiffQuant::Api;

namespace
{
  template <typename Value>
  using Array = nb::ndarray<const Value, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

  /// Paths come as bytes, since a file's name need not be UTF-8.
  std::string fromBytes(const nb::bytes& bytes)
  {
    return {bytes.c_str(), bytes.size()};
  }

  /// For the same reason, a message need not be.
  nb::str toText(const std::string& text)
  {
    return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
  }

  template <typename Item, typename Convert>
  nb::list toList(const std::vector<Item>& items, const Convert& convert)
  {
    nb::list list;
    for (const Item& item : items) list.append(convert(item));
    return list;
  }

  /// From a contiguous NumPy array of objects. For the millions of strings of a long table this is several times as fast as pandas'
  /// factorize. False if a cell is neither a valid string nor NaN or None.
  bool internStrings(nb::handle array, Api::Column& column)
  {
    Py_buffer view;
    if (PyObject_GetBuffer(array.ptr(), &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) != 0) throw nb::python_error();
    const std::unique_ptr<Py_buffer, decltype(&PyBuffer_Release)> release(&view, PyBuffer_Release);
    if (std::string_view(view.format) != "O") return false;
    DiffQuant::NameTable names;
    PyObject* previous = nullptr;
    column.codes.reserve(view.len / view.itemsize);
    for (PyObject* cell : std::span(static_cast<PyObject**>(view.buf), view.len / view.itemsize))
    {
      Py_ssize_t size = 0;
      if (std::exchange(previous, cell) == cell) column.codes.push_back(column.codes.back());
      else if (cell == Py_None || (PyFloat_CheckExact(cell) && std::isnan(PyFloat_AsDouble(cell)))) column.codes.push_back(-1);
      else if (const char* text = PyUnicode_AsUTF8AndSize(cell, &size)) column.codes.push_back(names.intern(std::string_view(text, size)));
      else
      {
        PyErr_Clear();
        return false;
      }
    }
    column.texts.reserve(names.size());
    for (int id = 0; id < names.size(); ++id) column.texts.emplace_back(names[id]);
    return true;
  }

  /// Runs the work without the GIL. It tells `watcher` of its messages and progress.
  template <typename Work>
  auto unlocked(const nb::object& watcher, const std::atomic<bool>& stop, const Work& work)
  {
    const auto on_message = [&](const Api::Message& message) {
      const nb::gil_scoped_acquire gil;
      watcher.attr("on_message")(message.warning, toText(message.text));
    };
    const auto on_progress = [&](const std::string& step, double share) {
      const nb::gil_scoped_acquire gil;
      watcher.attr("on_progress")(toText(step), share);
    };
    const nb::gil_scoped_release no_gil;
    return work(Api::Control{on_message, on_progress, &stop});
  }

  /// A method of Outcome that takes a name and a Control.
  template <typename Result>
  Result fetch(const Api::Outcome& outcome, Result (Api::Outcome::*method)(const std::string&, const Api::Control&) const,
               const std::string& name, const nb::object& watcher, const std::atomic<bool>& stop)
  {
    return unlocked(watcher, stop, [&](const Api::Control& control) { return (outcome.*method)(name, control); });
  }

  nb::tuple toPython(const Api::Column& column)
  {
    const nb::ndarray<nb::numpy, const double, nb::ndim<1>> numbers(column.numbers.data(), {column.numbers.size()});
    const nb::object cells = column.numbers.empty() ? toList(column.texts, toText) : nb::cast(numbers, nb::rv_policy::copy);
    return nb::make_tuple(toText(column.name), cells, column.counts);
  }

  void raiseError(const std::string& message, int exit_code)
  {
    const nb::object type = nb::module_::import_("diffquant._errors").attr("Error");
    PyErr_SetObject(type.ptr(), type(toText(message), exit_code).ptr());
  }

  void translateFailure(const std::exception_ptr& failure, void* /*payload*/)
  {
    try
    {
      std::rethrow_exception(failure);
    }
    catch (const Api::Error& error)
    {
      raiseError(error.what(), error.exitCode());
    }
    catch (const std::exception& other)
    {
      const DiffQuant::Error error = DiffQuant::explainFailure(other);
      raiseError(error.what(), static_cast<int>(error.fault()));
    }
  }

  void bindTools(nb::module_& module)
  {
    using Type = Api::OptionInfo::Type;
    const auto typeName = [](const Api::OptionInfo& option) {
      const std::map<Type, std::string> names{{Type::Text, "text"},     {Type::Flag, "flag"},   {Type::Integer, "integer"},
                                              {Type::Number, "number"}, {Type::Input, "input"}, {Type::Output, "output"}};
      return names.at(option.type);
    };
    nb::class_<Api::OptionInfo>(module, "OptionInfo")
        .def_prop_ro("type", typeName)
        .def_ro("name", &Api::OptionInfo::name)
        .def_ro("is_list", &Api::OptionInfo::list)
        .def_ro("takes_table", &Api::OptionInfo::takes_table)
        .def_ro("help", &Api::OptionInfo::help)
        .def_ro("defaults", &Api::OptionInfo::defaults)
        .def_ro("choices", &Api::OptionInfo::choices);
    nb::class_<Api::ToolInfo>(module, "ToolInfo")
        .def_ro("name", &Api::ToolInfo::name)
        .def_ro("summary", &Api::ToolInfo::summary)
        .def_ro("options", &Api::ToolInfo::options, nb::rv_policy::copy);
    module.def("tools", Api::tools);
  }

  void bindRequest(nb::module_& module)
  {
    using Stop = std::atomic<bool>;
    nb::class_<Stop>(module, "Stop").def(nb::init<>()).def("set", [](Stop& stop) { stop = true; });
    nb::class_<Api::Request>(module, "Request")
        .def("__init__", [](Api::Request* request, const Api::ToolInfo& tool) { new (request) Api::Request{tool.tool}; })
        .def("add_value", [](Api::Request& request, const std::string& option,
                             const nb::bytes& value) { request.options.emplace(option, fromBytes(value)); })
        .def("add_table", [](Api::Request& request, const std::string& option) { request.tables.try_emplace(option); })
        .def("add_numbers",
             [](Api::Request& request, const std::string& option, const std::string& name, const Array<double>& numbers) {
               request.tables.at(option).columns.push_back({name, {numbers.data(), numbers.data() + numbers.size()}});
             })
        .def("add_texts",
             [](Api::Request& request, const std::string& option, const std::string& name, std::vector<std::string> texts,
                const Array<int>& codes) {
               request.tables.at(option).columns.push_back({name, {}, std::move(texts), {codes.data(), codes.data() + codes.size()}});
             })
        .def("try_add_strings",
             [](Api::Request& request, const std::string& option, const std::string& name, nb::handle array) {
               Api::Column column{name};
               if (!internStrings(array, column)) return false;
               request.tables.at(option).columns.push_back(std::move(column));
               return true;
             })
        .def("run", [](const Api::Request& request, const nb::object& watcher, const Stop& stop) {
          return unlocked(watcher, stop, [&](const Api::Control& control) { return Api::run(request, control); });
        });
  }

  void bindOutcome(nb::module_& module)
  {
    using Api::Outcome;
    using Stop = std::atomic<bool>;
    const auto message = [](const Api::Message& each) { return nb::make_tuple(each.warning, toText(each.text)); };
    nb::class_<Outcome>(module, "Outcome")
        .def("messages", [=](const Outcome& outcome) { return toList(outcome.messages(), message); })
        .def("table_names", &Outcome::tableNames)
        .def("text_names", &Outcome::textNames)
        .def("file_names", &Outcome::fileNames)
        .def("table", [](const Outcome& outcome, const std::string& name, const nb::object& watcher,
                         const Stop& stop) { return toList(fetch(outcome, &Outcome::table, name, watcher, stop).columns, toPython); })
        .def("text", [](const Outcome& outcome, const std::string& name, const nb::object& watcher,
                        const Stop& stop) { return toText(fetch(outcome, &Outcome::text, name, watcher, stop)); })
        .def("write",
             [](const Outcome& outcome, const std::string& name, const nb::bytes& path, const nb::object& watcher, const Stop& stop) {
               unlocked(watcher, stop, [&, file = fromBytes(path)](const Api::Control& control) { outcome.write(name, file, control); });
             });
  }
}

NB_MODULE(_core, module)
{
  nb::set_leak_warnings(false); // a notebook keeps its results until the interpreter has ended
  nb::register_exception_translator(translateFailure);
  bindTools(module);
  bindRequest(module);
  bindOutcome(module);
  module.def("version", Api::version);
}
