#include "solvers/conic/files/line_reader.hpp"

#include <fmt/core.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <memory>

#include "relight/error.hpp"

namespace relight::conic {

namespace {

constexpr std::size_t kLargestText = std::size_t{1} << 30;

bool is_blank(char c) { return c == ' ' || c == '\t'; }
bool is_break(char c) { return c == '\n' || c == '\r'; }

// Removes and returns the characters before the first that meets the test.
template <class Test>
std::string_view split_at(std::string_view& text, Test test) {
  const std::string_view head(text.begin(), std::find_if(text.begin(), text.end(), test));
  text.remove_prefix(head.size());
  return head;
}

void skip_blanks(std::string_view& text) {
  split_at(text, [](char c) { return !is_blank(c); });
}

std::string gunzip(std::string_view bytes, std::string_view source) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::string text;
  std::array<char, 1 << 16> block;
  while (text.size() <= kLargestText) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    const int result = inflate(&stream, Z_NO_FLUSH);
    text.append(block.data(), block.size() - stream.avail_out);
    if (result == Z_STREAM_END) {
      if (stream.avail_in == 0 || *stream.next_in == 0) break;
      inflateReset(&stream);  // Joined gzip files are one file.
    } else if (result != Z_OK) {
      throw InputError(fmt::format("{}: line {}: the gzip data is {}", source,
                                   std::count(text.begin(), text.end(), '\n') + 1,
                                   result == Z_BUF_ERROR ? "cut short" : "damaged"));
    }
  }
  return text;
}

// Only comments may hold anything but ASCII.
std::string narrow_utf16(std::string_view bytes) {
  const int low = bytes.front() == '\xff' ? 0 : 1;
  std::string text;
  for (std::size_t i = 2; i + 1 < bytes.size(); i += 2) {
    text += bytes[i + 1 - low] == 0 ? bytes[i + low] : '?';
  }
  return text;
}

}  // namespace

std::string decode(std::string_view bytes, std::string_view source) {
  const bool zipped = bytes.starts_with("\x1f\x8b") && bytes.size() <= kLargestText;
  std::string text = zipped ? gunzip(bytes, source) : std::string(bytes);
  if (text.size() > kLargestText) {
    throw InputError(fmt::format("{}: more than 1 GiB of text is too large to read", source));
  }
  if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) return narrow_utf16(text);
  if (text.starts_with("\xef\xbb\xbf")) text.erase(0, 3);
  return text;
}

std::string quoted(std::string_view word) {
  constexpr std::size_t kLongest = 30;
  std::string shown(word.substr(0, kLongest));
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  return '"' + shown + (word.size() > kLongest ? "...\"" : "\"");
}

void LineReader::refuse(std::string_view cause) const {
  throw InputError(fmt::format("{}: line {}: {}", source_, std::max(line_number_, 1), cause));
}

bool LineReader::next_line() {
  if (!line_.empty()) refuse("unexpected " + quoted(line_) + " at the end of the line");
  while (line_.empty() && !rest_.empty()) {
    line_ = split_at(rest_, is_break);
    rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : !rest_.empty());
    ++line_number_;
    skip_blanks(line_);
  }
  return !line_.empty();
}

void LineReader::expect_line(std::string_view what) {
  while (next_line()) {
    if (!at_comment()) return;
    skip_rest();
  }
  refuse(fmt::format("the file ends where {} should follow", what));
}

bool LineReader::take(std::string_view prefix) {
  if (!line_.starts_with(prefix)) return false;
  line_.remove_prefix(prefix.size());
  skip_blanks(line_);
  return true;
}

std::string_view LineReader::word(std::string_view what) {
  if (line_.empty()) refuse(fmt::format("{} is missing", what));
  const std::string_view found = split_at(line_, is_blank);
  skip_blanks(line_);
  return found;
}

template <class Number>
Number LineReader::parse(std::string_view what) {
  const std::string_view text = word(what);
  const bool plus = text.starts_with('+') && !text.starts_with("+-");
  const char* const last = text.data() + text.size();
  Number value{};
  const auto [end, error] = std::from_chars(text.data() + plus, last, value);
  if (error == std::errc::result_out_of_range) {
    refuse(fmt::format("{} is out of range for {}", quoted(text), what));
  }
  if (error != std::errc{} || end != last || std::isnan(value)) {
    refuse(fmt::format("expected {}, found {}", what, quoted(text)));
  }
  return value;
}

std::int64_t LineReader::integer(std::string_view what) { return parse<std::int64_t>(what); }
double LineReader::number(std::string_view what) { return parse<double>(what); }

int LineReader::index(std::string_view what, int count) {
  const std::int64_t value = integer(what);
  if (value < 0 || value >= count) {
    refuse(fmt::format("{} is out of range for {}: {} are declared", value, what, count));
  }
  return static_cast<int>(value);
}

double LineReader::finite_number(std::string_view what) {
  const double value = number(what);
  if (std::isinf(value)) refuse(fmt::format("{} must be finite", what));
  return value;
}

}  // namespace relight::conic
