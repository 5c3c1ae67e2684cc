#include "books.hpp"

#include "../inputs.hpp"
#include "../simulation.hpp"
#include "riserva/io/read_series.hpp"
#include "riserva/io/read_triangle.hpp"

namespace riserva::tool {
namespace {

TriangleFile triangle_file(const Arguments& arguments, Cut cut) {
  TriangleFile file{.grain = arguments.choice<Grain>("--grain"),
                    .age_grain = arguments.choice<Grain>("--age-grain"),
                    .age_unit = arguments.choice<Grain>("--age-unit"),
                    .text = text_options(arguments)};
  file.origin = arguments.text("--origin").value_or(file.origin);
  file.development = arguments.text("--development").value_or(file.development);
  file.value = arguments.text("--value").value_or(file.value);
  if (const auto month = arguments.text("--year-end")) {
    const auto named = kit::month_named(kit::fold(*month));
    file.year_end = named ? *named : to_int("--year-end", *month);
    kit::check_between("--year-end", file.year_end, 1, 12);
  }
  if (const auto valuation = arguments.text("--valuation"); valuation && cut == Cut::at_valuation)
    file.valuation = Period::parse(*valuation);
  for (const std::string& filter : arguments.all("--where")) {
    auto [column, value] = split_pair("--where", filter, '=', "COLUMN=VALUE");
    file.where.push_back({std::move(column), std::move(value)});
  }
  return file;
}

/// Reads FILE and the files that go with it, and joins their segments by key.
class BookReader {
 public:
  BookReader(const Arguments& arguments, Cut cut)
      : arguments_(&arguments),
        file_(triangle_file(arguments, cut)),
        by_(arguments.list("--by")),
        main_(open_source(arguments)) {}

  std::vector<Segment<ClaimsData>> read(Losses in_file) {
    add_losses(in_file, main_, file_, arguments_->has("--incremental"));
    for (const Losses losses : {Losses::paid, Losses::incurred}) {
      const std::string flag = "--" + name_of(losses);
      arguments_->forbid_both(flag, flag + "-column");
      if (losses == in_file) {
        for (const char* ending : {"", "-column", "-incremental"})
          arguments_->forbid(flag + ending, "FILE already holds those losses");
      } else if (const auto column = arguments_->text(flag + "-column")) {
        TriangleFile other = file_;
        other.value = *column;
        add_losses(losses, main_, other, arguments_->has("--incremental"));
      } else if (arguments_->has(flag)) {
        const Source source = open_source(*arguments_, flag);
        add_losses(losses, source, companion(source), arguments_->has(flag + "-incremental"));
      }
    }
    add_triangle("--closed", &ClaimsData::closed);
    add_triangle("--open", &ClaimsData::open);
    add_triangle("--closed-without-payment", &ClaimsData::closed_without_payment);
    add_triangle("--reopened", &ClaimsData::reopened);
    add_series("--exposure", &ClaimsData::exposure);
    arguments_->forbid_both("--reported", "--per-claim");
    add_series("--reported", &ClaimsData::reported);
    add_series("--per-claim", &ClaimsData::reported);
    return std::move(books_);
  }

 private:
  /// Another file takes FILE's column names and filters only where it has those columns.
  [[nodiscard]] TriangleFile companion(const Source& source) const {
    const Sheet sheet(source, file_.text);
    const TriangleFile defaults;
    TriangleFile file = file_;
    for (const auto name : {&TriangleFile::origin, &TriangleFile::development, &TriangleFile::value}) {
      if (!sheet.find_column({file.*name})) file.*name = defaults.*name;
    }
    std::erase_if(file.where, [&](const KeyPart& part) { return !sheet.find_column({part.column}); });
    return file;
  }

  template <class Content, class Store>
  void join(std::vector<Segment<Content>> parts, const std::string& name, Store store) {
    if (books_.empty()) {
      for (const auto& part : parts) books_.push_back({part.key, ClaimsData{}});
    }
    std::map<std::string, Segment<Content>*> by_key;
    for (auto& part : parts) by_key[kit::key_label(part.key)] = &part;
    for (auto& book : books_) {
      if (!book.content) continue;
      const auto found = by_key.find(kit::key_label(book.key));
      auto content = found == by_key.end() ? std::nullopt : std::move(found->second->content);
      if (content) {
        store(*book.content, std::move(*content));
      } else {
        book = {book.key,
                {},
                found == by_key.end() ? name + " has no rows for this segment" : found->second->error};
      }
    }
  }

  void add_losses(Losses losses, const Source& source, const TriangleFile& file, bool incremental) {
    const auto store = [losses](ClaimsData& data, CumulativeTriangle triangle) {
      (losses == Losses::paid ? data.paid : data.incurred) = std::move(triangle);
    };
    if (!incremental) return join(read_triangles_by<Cumulative>(source, by_, file), source.name(), store);
    join(read_triangles_by<Incremental>(source, by_, file), source.name(),
         [&](ClaimsData& data, IncrementalTriangle triangle) {
           store(data, to_cumulative(triangle));
           if (losses == Losses::paid) data.payments = std::move(triangle);
         });
  }

  template <TriangleKind Kind>
  void add_triangle(const std::string& flag, std::optional<Triangle<double, Kind>> ClaimsData::*part) {
    if (!arguments_->has(flag)) return;
    const Source source = open_source(*arguments_, flag);
    join(read_triangles_by<Kind>(source, by_, companion(source)), source.name(),
         [part](ClaimsData& data, Triangle<double, Kind> counts) { data.*part = std::move(counts); });
  }

  void add_series(const std::string& flag, std::optional<Series> ClaimsData::*part) {
    const auto column = arguments_->text(flag + "-column");
    if (!arguments_->has(flag) && !column) return;
    const Source source = arguments_->has(flag) ? open_source(*arguments_, flag) : main_;
    const TriangleFile like = companion(source);
    SeriesFile file{.value = column,
                    .grain = like.grain,
                    .year_end = like.year_end,
                    .where = like.where,
                    .text = like.text};
    if (Sheet(source, like.text).find_column({like.origin})) file.period = like.origin;
    join(read_series_by(source, by_, file), source.name(),
         [part](ClaimsData& data, Series series) { data.*part = std::move(series); });
  }

  const Arguments* arguments_;
  TriangleFile file_;
  std::vector<std::string> by_;
  Source main_;
  std::vector<Segment<ClaimsData>> books_;
};

}  // namespace

std::vector<FlagGroup> triangle_flags() {
  return {
      {"The triangle",
       {{"--incremental", "", "FILE holds amounts by period, not running totals"},
        {"--origin", "COLUMN", "The column of origins or loss dates (default: origin)"},
        {"--development", "COLUMN",
         "A long file's column of ages, calendar periods or dates (default: development)"},
        {"--value", "COLUMN", "A long file's column of amounts (default: value)"},
        {"--grain", choices_of<Grain>(), "Sum into these periods (default: the file's, or years for dates)"},
        {"--age-grain", choices_of<Grain>(), "Another grain for the ages"},
        {"--age-unit", choices_of<Grain>(), "What the file's ages count"},
        {"--year-end", "MONTH", "The month in which years end (default: 12)"},
        {"--valuation", "PERIOD", "Drop what is later"},
        {"--where", "COLUMN=VALUE", "Use only these rows", Repeats::yes},
        {"--by", "COLUMN,...", "Value each segment on its own"},
        threads_flag()}},
      text_flags()};
}

FlagGroup incurred_flags() {
  return {"Paid and incurred",
          {{"--losses", choices_of<Losses>(), "What FILE holds"},
           {"--paid", "FILE", "Paid losses. FILE is then incurred, and its reserve is taken against these"},
           {"--paid-column", "COLUMN", "The same, from another column of a long FILE"},
           {"--paid-incremental", "", "The --paid file holds amounts by period"},
           {"--incurred", "FILE", "Incurred losses, where FILE is paid"},
           {"--incurred-column", "COLUMN", "The same, from another column of a long FILE"},
           {"--incurred-incremental", "", "The --incurred file holds amounts by period"}}};
}

FlagGroup exposure_flags() {
  return {"Other data",
          {{"--exposure", "FILE", "Premium or another volume, by origin"},
           {"--exposure-column", "COLUMN", "Its column, in that file or else in a long FILE"}}};
}

FlagGroup reported_flags() {
  return {"Other data", {{"--reported", "FILE", "The number of claims reported, by origin"}}};
}

FlagGroup count_flags() {
  return {"Other data",
          {{"--closed", "FILE", "Claims closed with payment in each period"},
           {"--open", "FILE", "Claims open at the end of each period"},
           {"--closed-without-payment", "FILE", "Claims closed without payment in each period"},
           {"--reopened", "FILE", "Claims reopened in each period"}}};
}

Losses losses_in_file(const Arguments& arguments, Losses otherwise) {
  if (arguments.has("--incurred") || arguments.has("--incurred-column")) otherwise = Losses::paid;
  if (arguments.has("--paid") || arguments.has("--paid-column")) otherwise = Losses::incurred;
  return arguments.choice<Losses>("--losses").value_or(otherwise);
}

std::vector<Segment<ClaimsData>> read_books(const Arguments& arguments, Losses in_file, Cut cut) {
  return BookReader(arguments, cut).read(in_file);
}

Output summarize_books(const std::vector<Segment<ClaimsData>>& books, const Arguments& arguments,
                       const std::function<Summary(std::size_t, const ClaimsData&, const Resources&)>& work) {
  const std::size_t threads = arguments.count("--threads").value_or(0);
  const Resources each = books.size() == 1 ? Resources{threads, progress_bar()} : Resources{};
  SegmentedSummary all{std::vector<Segment<Summary>>(books.size())};
  const auto run = [&](std::size_t k) {
    const auto& [key, book, error] = books[k];
    all.segments[k].key = key;
    try {
      if (!book) throw InputError(error);
      all.segments[k].content = work(k, *book, each);
    } catch (const InputError& refusal) {
      if (!arguments.has("--by")) throw;
      all.segments[k].error = refusal.what();
    }
  };
  kit::parallel_for(books.size(), threads, run, books.size() == 1 ? Progress() : progress_bar());
  if (auto& only = all.segments.front().content; only && !arguments.has("--by")) return std::move(*only);
  return all;
}

}  // namespace riserva::tool
