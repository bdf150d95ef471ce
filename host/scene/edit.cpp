// TOML has several ways to write one table, and the parser does not say which was used. So each way of making
// a change is tried, until the text then reads as it should.
#include "host/scene/edit.hpp"

#include <fmt/format.h>

#include <sstream>

#include "host/io/words.hpp"
#include "host/scene/readers.hpp"

namespace jakago {
namespace {

using Words = std::vector<std::string>;

Words words_of(std::string_view key) {
    Words words(1);
    for (const char letter : key) letter == '.' ? void(words.emplace_back()) : words.back().push_back(letter);
    return words;
}

const toml::node* child_of(const toml::node& parent, const std::string& word) {
    if (const toml::array* list = parent.as_array())
        return word.starts_with('+') ? nullptr : list->get(to_whole(word).value_or(-1));
    const toml::table* table = parent.as_table();
    return table == nullptr ? nullptr : table->get(spelling_in(*table, word));
}

std::string dotted(std::span<const std::string> words) {
    std::string key;
    for (const std::string& word : words) {
        const bool is_bare = std::ranges::all_of(word, [](char letter) {
            return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' || letter == '-';
        });
        key += (key.empty() ? "" : ".") + (is_bare ? word : on_one_line(toml::value(word)));
    }
    return key;
}

/// A table that only its keys or its parts brought about goes with the last of them.
void drop_empty_tables(toml::node& node) {  // NOLINT(misc-no-recursion)
    if (toml::array* list = node.as_array()) std::ranges::for_each(*list, &drop_empty_tables);
    toml::table* table = node.as_table();
    if (table == nullptr) return;
    for (auto entry = table->begin(); entry != table->end();) {
        drop_empty_tables(entry->second);
        const bool is_empty = entry->second.is_table()
                                  ? entry->second.as_table()->empty()
                                  : entry->second.is_array() && entry->second.as_array()->empty();
        entry = is_empty ? table->erase(entry) : std::next(entry);
    }
}

class Editor {
public:
    Editor(const std::string& text, const std::string& file, const Edit& edit)
        : text_(text),
          file_(file),
          edit_(edit),
          root_(parse_toml(text, file)),
          wanted_(root_),
          words_(words_of(edit.key)),
          line_end_(text.find("\r\n") == std::string::npos ? "\n" : "\r\n") {
        while (path_.size() <= words_.size() && child_of(*path_.back(), words_[path_.size() - 1]) != nullptr)
            path_.push_back(child_of(*path_.back(), words_[path_.size() - 1]));
    }

    std::string run() {  // NOLINT(misc-no-recursion): once
        const bool exists = path_.size() > words_.size();
        if (!edit_.value && !exists) return text_;
        edit_.value ? apply_override(wanted_, edit_.key + '=' + *edit_.value) : erase_wanted();
        if (wanted_ == root_) return text_;
        drop_empty_tables(wanted_);
        const toml::node& last = *path_.back();
        if (!edit_.value) {
            remove(last);
        } else if (exists && is_spread(last)) {
            return edited(edited(text_, file_, {edit_.key, {}}), file_, edit_);
        } else if (exists) {
            offer(begin_of(last), end_of(last), value_as_toml(*edit_.value));
        } else if (last.is_array()) {
            add_entry(*last.as_array());
        } else {
            add_key();
        }
        if (!found_)
            throw InputError(
                fmt::format("{}: {} is written in a way that cannot be changed here. Change it in the text.",
                            file_, edit_.key));
        return *found_;
    }

private:
    /// Columns count code points, from 1.
    std::size_t offset_of(const toml::source_position& at) const {
        std::size_t offset = 0;
        for (std::size_t line = 1; line < at.line; ++line) offset = next_line(offset);
        for (std::size_t column = 1; column < at.column && offset < text_.size(); ++column) {
            ++offset;
            while (offset < text_.size() && (static_cast<unsigned char>(text_[offset]) & 0xC0) == 0x80)
                ++offset;
        }
        return offset;
    }
    std::size_t begin_of(const toml::node& node) const { return offset_of(node.source().begin); }
    std::size_t end_of(const toml::node& node) const { return offset_of(node.source().end); }
    std::size_t line_start(std::size_t offset) const {
        return offset == 0 ? 0 : text_.rfind('\n', offset - 1) + 1;
    }
    std::size_t next_line(std::size_t offset) const {
        return std::min(text_.find('\n', offset), text_.size() - 1) + 1;
    }
    bool starts_line(std::size_t offset) const {
        return text_.find_first_not_of(" \t", line_start(offset)) == offset;
    }

    /// Whether it is no one value in the text, but headings or dotted keys.
    bool is_spread(const toml::node& node) const {
        const toml::node& first =
            node.is_array() && !node.as_array()->empty() ? node.as_array()->front() : node;
        return first.is_table() && (&first == &root_ || text_[begin_of(first)] != '{');
    }
    bool is_headed(const toml::node& node) const {
        return is_spread(node) && &node != &root_ &&
               text_[text_.find_first_not_of(" \t", line_start(begin_of(node)))] == '[';
    }

    /// The end of the last value that lies in it. Without `headed`, those under further headings do not
    /// count.
    std::size_t last_end(const toml::node& node, bool headed) const {  // NOLINT(misc-no-recursion)
        if (!is_spread(node) && !node.is_table()) return end_of(node);
        std::size_t last = &node == &root_ ? 0 : begin_of(node) + 1;
        const auto take = [&](const toml::node& part) {  // NOLINT(misc-no-recursion)
            if (headed || !is_headed(part))
                last = std::max(last, is_spread(part) ? last_end(part, headed) : end_of(part));
        };
        if (node.is_array()) std::ranges::for_each(*node.as_array(), take);
        if (node.is_array()) return last;
        for (const auto& [key, value] : *node.as_table()) take(value);
        return last;
    }

    void take_if_right(const std::string& text) {
        try {
            toml::table read = parse_toml(text, file_);
            drop_empty_tables(read);
            if (!found_ && read == wanted_) found_ = text;
        } catch (const InputError&) {
            return;  // that was not the way
        }
    }
    void offer(std::size_t from, std::size_t to, const std::string& words) {
        if (!found_) take_if_right(text_.substr(0, from) + words + text_.substr(to));
    }
    void offer_lines(std::size_t at, const std::string& lines) {
        offer(at, at, (at > 0 && text_[at - 1] != '\n' ? line_end_ : "") + lines + line_end_);
    }

    std::string under_heading(const std::string& heading, const toml::table& table) const {
        std::string lines = line_end_ + heading;
        for (const auto& [key, value] : table)
            lines += fmt::format("{}{} = {}", line_end_, dotted(Words{std::string(key.str())}),
                                 on_one_line(value));
        return lines;
    }
    std::string heading_of(std::size_t count) const {
        Words names(words_.begin(), words_.begin() + static_cast<std::ptrdiff_t>(count));
        std::erase_if(names, [](const std::string& word) { return to_whole(word).has_value(); });
        return dotted(names);
    }

    void add_entry(const toml::array& list) {
        const std::string value = value_as_toml(edit_.value.value());
        if (is_spread(list)) {
            const toml::table entry = toml::parse("value = " + value);
            if (entry["value"].is_table())
                offer_lines(
                    next_line(last_end(list, true)),
                    under_heading("[[" + heading_of(words_.size() - 1) + "]]", *entry["value"].as_table()));
            return;
        }
        const auto index =
            static_cast<std::size_t>(to_whole(words_.back().substr(1)).value_or(std::ssize(list)));
        if (list.empty()) return offer(begin_of(list) + 1, begin_of(list) + 1, value);
        const std::size_t start = begin_of(list[std::min(index, list.size() - 1)]);
        const std::string indent = text_.substr(line_start(start), start - line_start(start));
        if (index < list.size())
            return offer(start, start, value + (starts_line(start) ? ',' + line_end_ + indent : ", "));
        if (starts_line(start)) offer_lines(next_line(end_of(list.back())), indent + value + ',');
        offer(end_of(list.back()), end_of(list.back()), ", " + value);
    }

    void add_key() {
        std::string value = value_as_toml(edit_.value.value());
        if (words_.back().starts_with('+')) {
            words_.pop_back();
            value = '[' + value + ']';
        }
        for (; words_.size() > path_.size(); words_.pop_back())
            value = fmt::format("{{ {} = {} }}", dotted({&words_.back(), 1}), value);
        const toml::table entry = toml::parse("value = " + value);
        const auto offer_heading = [&](std::size_t at) {
            if (entry["value"].is_table())
                offer_lines(at,
                            under_heading('[' + heading_of(words_.size()) + ']', *entry["value"].as_table()));
        };
        if (path_.size() == 1) offer_heading(text_.size());
        for (std::size_t depth = path_.size(); depth-- > 0 && path_[depth]->is_table();) {
            const toml::node& table = *path_[depth];
            const std::string line = dotted(std::span(words_).subspan(depth)) + " = " + value;
            const std::size_t last = last_end(table, false);
            if (is_spread(table)) {
                offer_lines(last == 0 ? 0 : next_line(last), line);
                offer_heading(next_line(last_end(table, true)));
            } else {
                table.as_table()->empty() ? offer(begin_of(table), end_of(table), "{ " + line + " }")
                                          : offer(last, last, ", " + line);
            }
        }
    }

    void erase_wanted() {
        auto* parent = const_cast<toml::node*>(
            words_.size() == 1
                ? &wanted_
                : node_at(wanted_, edit_.key.substr(0, edit_.key.rfind('.'))));  // NOLINT: it is our own
        if (toml::array* list = parent->as_array())
            list->erase(list->cbegin() + to_whole(words_.back()).value());
        if (toml::table* table = parent->as_table()) table->erase(spelling_in(*table, words_.back()));
    }

    void note_lines(const toml::node& node,
                    std::map<std::size_t, std::size_t>& lines) const {  // NOLINT(misc-no-recursion)
        if (!is_spread(node) || is_headed(node))
            lines[line_start(begin_of(node))] = next_line(is_spread(node) ? begin_of(node) : end_of(node));
        if (!is_spread(node)) return;
        if (node.is_array()) {
            for (const toml::node& part : *node.as_array()) note_lines(part, lines);
            return;
        }
        for (const auto& [key, value] : *node.as_table()) note_lines(value, lines);
    }

    /// As whole lines, or else with the comma after it or before it.
    void remove(const toml::node& node) {
        std::map<std::size_t, std::size_t> lines;
        note_lines(node, lines);
        std::string text = text_;
        for (auto line = lines.rbegin(); line != lines.rend(); ++line)
            text.erase(line->first, line->second - line->first);
        if (text.ends_with(line_end_ + line_end_) && !text_.ends_with(line_end_ + line_end_))
            text.resize(text.size() - line_end_.size());
        take_if_right(text);
        const std::size_t before = text_.find_last_of(",[{", std::max<std::size_t>(begin_of(node), 1) - 1);
        const std::size_t after = text_.find_first_not_of(' ', end_of(node));
        if (before == std::string::npos || after == std::string::npos) return;
        if (text_[after] == ',')
            offer(text_.find_first_not_of(" \r\n", before + 1), text_.find_first_not_of(' ', after + 1), "");
        text_[before] == ',' ? offer(before, end_of(node), "") : offer(before + 1, after, "");
    }

    const std::string& text_;
    const std::string& file_;
    const Edit& edit_;
    toml::table root_, wanted_;
    Words words_;
    std::string line_end_;
    std::vector<const toml::node*> path_{&root_};  ///< as far as it is there
    std::optional<std::string> found_;
};

}  // namespace

std::string edited(const std::string& text, const std::string& file,
                   const Edit& edit) {  // NOLINT(misc-no-recursion): once
    return Editor(text, file, edit).run();
}

const toml::node* node_at(const toml::table& root, std::string_view key) {
    const toml::node* node = &root;
    for (const std::string& word : words_of(key)) node = node == nullptr ? nullptr : child_of(*node, word);
    return node;
}

std::string on_one_line(const toml::node& value) {  // NOLINT(misc-no-recursion)
    Words parts;
    if (const toml::array* list = value.as_array()) {
        for (const toml::node& item : *list) parts.push_back(on_one_line(item));
        return fmt::format("[{}]", fmt::join(parts, ", "));
    }
    if (const toml::table* table = value.as_table()) {
        for (const auto& [key, part] : *table)
            parts.push_back(dotted(Words{std::string(key.str())}) + " = " + on_one_line(part));
        return parts.empty() ? "{}" : fmt::format("{{ {} }}", fmt::join(parts, ", "));
    }
    if (const auto* number = value.as_floating_point(); number != nullptr && std::isfinite(number->get()))
        return fmt::format("{:#}", number->get());
    std::ostringstream text;
    text << toml::toml_formatter(value, toml::format_flags::allow_unicode_strings);
    return text.str();
}

}  // namespace jakago
