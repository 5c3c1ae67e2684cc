#pragma once

#include <ostream>
#include <string>
#include <utility>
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
#include "riserva/io/text/stream_buffer.hpp"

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

/// Writes the members of an object or the items of an array as they come. End with `close`.
class JsonList {
 public:
  enum class Kind { object, array };
  enum class Lines { one, each };

  /// The outermost object.
  explicit JsonList(StreamBuffer& out) : JsonList(out, Kind::object, Lines::each, 0) {}

  /// Starts a list as the next item, or after `key` as that member. Close it before this one goes on.
  [[nodiscard]] JsonList open(Kind kind, Lines lines = Lines::each) {
    start_item();
    return {*out_, kind, lines, depth_ + 1};
  }

  JsonList& key(std::string_view name) {
    start_item();
    put_text(name);
    out_->put(": ");
    has_key_ = true;
    return *this;
  }

  /// The value must not be empty.
  void add(const Value& value) {
    start_item();
    if (const auto holds = value.boolean()) return out_->put(*holds ? "true" : "false");
    if (const double* number = value.number()) out_->put_number(*number);
    if (const std::string* text = value.text()) put_text(*text);
  }

  /// An empty value is left out, never null.
  void add(std::string_view name, const Value& value) {
    if (!value.empty()) key(name).add(value);
  }

  void add_fields(const std::vector<Field>& fields) {
    for (const Field& field : fields) add(field.name, field.value);
  }

  void add_object(std::string_view name, const std::vector<Field>& fields) {
    JsonList object = key(name).open(Kind::object);
    object.add_fields(fields);
    object.close();
  }

  void add_table(const Table& table) {
    JsonList rows = key(table.name).open(Kind::array);
    std::vector<std::string> keys;
    keys.reserve(table.columns.size());
    for (const Column& column : table.columns) keys.push_back(json_text(column.name) + ": ");
    for_each_row(table, [&](const std::vector<Value>& row) {
      JsonList record = rows.open(Kind::object, Lines::one);
      for (std::size_t k = 0; k < row.size(); ++k) {
        if (row[k].empty()) continue;
        record.start_item();
        out_->put(keys[k]);
        record.has_key_ = true;
        record.add(row[k]);
      }
      record.close();
    });
    rows.close();
  }

  void close() {
    if (!is_empty_ && lines_ == Lines::each) start_line(depth_);
    out_->put(kind_ == Kind::object ? '}' : ']');
  }

 private:
  JsonList(StreamBuffer& out, Kind kind, Lines lines, std::size_t depth)
      : out_(&out), kind_(kind), lines_(lines), depth_(depth) {
    out.put(kind == Kind::object ? '{' : '[');
  }

  void start_line(std::size_t depth) {
    out_->put('\n');
    for (std::size_t k = 0; k < 2 * depth; ++k) out_->put(' ');
  }

  void start_item() {
    if (std::exchange(has_key_, false)) return;
    if (!is_empty_) out_->put(',');
    if (!is_empty_ && lines_ == Lines::one) out_->put(' ');
    if (lines_ == Lines::each) start_line(depth_ + 1);
    is_empty_ = false;
  }

  void put_text(std::string_view text) {
    if (!is_plain_text(text)) return out_->put(json_text(text));
    out_->put('"');
    out_->put(text);
    out_->put('"');
  }

  StreamBuffer* out_;
  Kind kind_;
  Lines lines_;
  std::size_t depth_;
  bool is_empty_ = true;
  bool has_key_ = false;  ///< Whether a member's name waits for its value.
};

inline void add_input_accounts(JsonList& object, const InputAccounts& inputs) {
  if (inputs.empty()) return;
  JsonList files = object.key("inputs").open(JsonList::Kind::array);
  for (const InputAccount& input : inputs) {
    JsonList file = files.open(JsonList::Kind::object);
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
    file.add_table(skipped);
    const auto add_texts = [&](std::string_view name, const std::vector<std::string>& items) {
      JsonList list = file.key(name).open(JsonList::Kind::array, JsonList::Lines::one);
      for (const std::string& item : items) list.add(item);
      list.close();
    };
    add_texts("columns_used", input.columns_used);
    add_texts("columns_unused", input.columns_unused);
    file.close();
  }
  files.close();
}

inline void add_summary(JsonList& object, const Summary& summary) {
  object.add("title", summary.title);
  if (!summary.total.empty() || !summary.percentiles.empty()) {
    JsonList total = object.key("total").open(JsonList::Kind::object);
    total.add_fields(summary.total);
    if (!summary.percentiles.empty()) total.add_table(percentile_table(summary.percentiles));
    total.close();
  }
  object.add_fields(summary.figures);
  for (const FieldGroup& group : summary.groups) object.add_object(group.name, group.fields);
  for (const Table& table : summary.tables) object.add_table(table);
  object.add_object("options", summary.options);
  Table warnings{"warnings", {{"code"}, {"message"}, {"place"}}};
  for (const Warning& w : summary.warnings)
    warnings.rows.push_back({w.code, w.message, w.place.empty() ? Value() : w.place});
  object.add_table(warnings);
}

/// Writes the version, what `add_members` adds, and the inputs.
template <class AddMembers>
void write_json_object(std::ostream& out, const InputAccounts& inputs, AddMembers add_members) {
  StreamBuffer buffer(out);
  JsonList object(buffer);
  object.add("version", std::string(version));
  add_members(object);
  add_input_accounts(object, inputs);
  object.close();
  buffer.put('\n');
  buffer.flush();
}

}  // namespace detail

RISERVA_INLINE void write_json(std::ostream& out, const Summary& summary) {
  detail::write_json_object(out, summary.inputs,
                            [&](detail::JsonList& object) { detail::add_summary(object, summary); });
}

RISERVA_INLINE void write_json(std::ostream& out, const SegmentedSummary& summary) {
  using List = detail::JsonList;
  detail::write_json_object(out, summary.inputs, [&](List& whole) {
    List segments = whole.key("segments").open(List::Kind::array);
    for (const auto& segment : summary.segments) {
      List object = segments.open(List::Kind::object);
      List key = object.key("key").open(List::Kind::object, List::Lines::one);
      for (const KeyPart& part : segment.key) key.add(part.column, part.value);
      key.close();
      segment.content ? detail::add_summary(object, *segment.content) : object.add("error", segment.error);
      object.close();
    }
    segments.close();
    if (!summary.overall.title.empty()) detail::add_summary(whole, summary.overall);
  });
}

}  // namespace riserva
#endif
