#pragma once

#include <string>
#include <string_view>

namespace relight {

// The decoded text of a file or pipe.
std::string read_text(const std::string& path);

// Turns UTF-16 and UTF-32 into UTF-8, drops the byte-order mark, and ends lines with '\n'. Other
// bytes pass unchanged, since a legacy code page does no harm in a comment.
std::string decode_text(std::string bytes);

bool is_utf8(std::string_view text);

// Writes the whole file, or throws and leaves what was there. "-" is standard output.
void write_file(const std::string& path, std::string_view content);

// Throws now what write_file would most likely throw after a long run.
void check_writable(const std::string& path);

}  // namespace relight
