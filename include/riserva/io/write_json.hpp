#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "riserva/core/version.hpp"
#include "riserva/io/format.hpp"

namespace riserva {

/// Writes everything in a summary as one JSON object, with numbers in full precision. Each table is
/// an array of objects, and a value that is missing is left out.
void write_json(std::ostream& out, const Summary& summary);

/// The same for any result or triangle.
template <Summarizable Result>
void write_json(std::ostream& out, const Result& result) {
  write_json(out, static_cast<const Summary&>(summarize(result)));
}

/// Writes `segments`, each with its `key` and either its summary or its `error`.
void write_json(std::ostream& out, const SegmentedSummary& summary);

}  // namespace riserva

#if RISERVA_DEFINES(IO)

namespace riserva {
namespace detail {

inline std::string json_text(std::string_view text) {
  constexpr std::string_view hex = "0123456789abcdef";
  std::string out = "\"";
  for (const char c : valid_utf8(text)) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || byte == 0x7F) {
      out += concat("\\u00", hex[byte >> 4U], hex[byte & 0xFU]);
    } else if (byte >= 0x80 && byte < 0xA0 && out.ends_with('\xC2')) {
      out.replace(out.size() - 1, 1, concat("\\u00", hex[byte >> 4U], hex[byte & 0xFU]));
    } else {
      out += c == '"' || c == '\\' ? concat('\\', c) : std::string(1, c);
    }
  }
  return out + '"';
}

/// Gathers the members of an object or the items of an array, on one line or one to a line.
class JsonList {
 public:
  JsonList() = default;
  explicit JsonList(std::size_t depth) : indent_('\n' + std::string(2 * depth, ' ')) {}

  void add(const std::string& item) {
    if (!items_.empty()) items_ += indent_.empty() ? ", " : ",";
    items_ += indent_.empty() ? item : concat(indent_, "  ", item);
  }
  void add(std::string_view name, const std::string& json) { add(concat(json_text(name), ": ", json)); }

  /// An empty value is left out, never null.
  void add_value(std::string_view name, const Value& value) {
    if (const auto holds = value.boolean()) return add(name, *holds ? "true" : "false");
    if (const double* number = value.number()) add(name, full_digits(*number));
    if (const std::string* text = value.text()) add(name, json_text(*text));
  }
  void add_fields(const std::vector<Field>& fields) {
    for (const Field& field : fields) add_value(field.name, field.value);
  }

  [[nodiscard]] std::string object() const { return concat('{', items_, items_.empty() ? "" : indent_, '}'); }
  [[nodiscard]] std::string array() const { return concat('[', items_, items_.empty() ? "" : indent_, ']'); }

 private:
  std::string indent_;
  std::string items_;
};

inline std::string json_rows(const Table& table, std::size_t depth) {
  JsonList rows(depth);
  for (const auto& row : table.rows) {
    JsonList record;
    for (std::size_t k = 0; k < row.size(); ++k) record.add_value(table.columns[k].name, row[k]);
    rows.add(record.object());
  }
  return rows.array();
}

inline void add_input_accounts(JsonList& object, const InputAccounts& inputs) {
  if (inputs.empty()) return;
  const auto texts = [](const std::vector<std::string>& items) {
    JsonList list;
    for (const std::string& item : items) list.add(json_text(item));
    return list.array();
  };
  JsonList files(1);
  for (const InputAccount& input : inputs) {
    JsonList file(2);
    const auto text = [](const std::string& words) { return words.empty() ? Value() : Value(words); };
    file.add_fields({{"role", input.role},
                     {"file", input.file},
                     {"sheet", text(input.sheet)},
                     {"range", text(input.range)},
                     {"header_line", input.header_line},
                     {"rows_used", input.rows_used},
                     {"rows_skipped", input.rows_skipped()},
                     {"total", input.total},
                     {"contents", text(input.contents)},
                     {"sha256", text(input.sha256)}});
    Table skipped{"skipped", {{"reason"}, {"rows"}}};
    for (const SkippedRows& some : input.skipped) skipped.rows.push_back({some.reason, some.rows});
    file.add("skipped", json_rows(skipped, 3));
    file.add("columns_used", texts(input.columns_used));
    file.add("columns_unused", texts(input.columns_unused));
    files.add(file.object());
  }
  object.add("inputs", files.array());
}

/// Adds a summary's members to an object whose braces stand at `depth`.
inline void add_summary(JsonList& object, const Summary& summary, std::size_t depth) {
  object.add_value("title", summary.title);
  if (!summary.total.empty() || !summary.percentiles.empty()) {
    JsonList total(depth + 1);
    total.add_fields(summary.total);
    if (!summary.percentiles.empty())
      total.add("percentiles", json_rows(percentile_table(summary.percentiles), depth + 2));
    object.add("total", total.object());
  }
  object.add_fields(summary.figures);
  for (const FieldGroup& group : summary.groups) {
    JsonList fields(depth + 1);
    fields.add_fields(group.fields);
    object.add(group.name, fields.object());
  }
  for (const Table& table : summary.tables) object.add(table.name, json_rows(table, depth + 1));
  JsonList options(depth + 1);
  options.add_fields(summary.options);
  object.add("options", options.object());
  Table warnings{"warnings", {{"code"}, {"message"}, {"place"}}};
  for (const Warning& w : summary.warnings)
    warnings.rows.push_back({w.code, w.message, w.place.empty() ? Value() : w.place});
  object.add("warnings", json_rows(warnings, depth + 1));
}

}  // namespace detail

RISERVA_INLINE void write_json(std::ostream& out, const Summary& summary) {
  detail::JsonList object(0);
  object.add_value("version", std::string(version));
  detail::add_summary(object, summary, 0);
  detail::add_input_accounts(object, summary.inputs);
  out << object.object() << '\n';
}

RISERVA_INLINE void write_json(std::ostream& out, const SegmentedSummary& summary) {
  detail::JsonList segments(1);
  for (const auto& segment : summary.segments) {
    detail::JsonList key;
    for (const KeyPart& part : segment.key) key.add_value(part.column, part.value);
    detail::JsonList object(2);
    object.add("key", key.object());
    segment.content ? detail::add_summary(object, *segment.content, 2)
                    : object.add_value("error", segment.error);
    segments.add(object.object());
  }
  detail::JsonList object(0);
  object.add_value("version", std::string(version));
  object.add("segments", segments.array());
  if (!summary.overall.title.empty()) detail::add_summary(object, summary.overall, 0);
  detail::add_input_accounts(object, summary.inputs);
  out << object.object() << '\n';
}

}  // namespace riserva
#endif
