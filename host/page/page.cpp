#include "host/page/page.hpp"

#include <fmt/core.h>

namespace jakago::report {
namespace {

// The build makes these from page.css and viewer.js.
constexpr std::string_view style_sheet =
#include "page.css.inc"
    ;
constexpr std::string_view viewer =
#include "viewer.js.inc"
    ;

std::string tagged(std::string_view tag, std::string_view text) {
    return fmt::format("<{0}>{1}</{0}>", tag, escaped(text));
}

/// Keeps the extremes of each run of points, so that no peak is lost.
Plot shortened(Plot plot) {
    constexpr std::size_t most_runs = 1000;
    for (Plot::Series& series : plot.series) {
        const std::size_t run = series.x.size() / most_runs;
        if (run < 3) continue;
        Plot::Series kept{series.name, {}, {}, series.dots, series.shares_colour, series.colour};
        for (std::size_t first = 0; first < series.x.size(); first += run) {
            const std::span<const double> values =
                std::span(series.y).subspan(first, std::min(run, series.y.size() - first));
            const auto [low, high] = std::minmax_element(values.begin(), values.end());
            for (const auto at : {std::min(low, high), std::max(low, high)}) {
                kept.x.push_back(series.x[first + (at - values.begin())]);
                kept.y.push_back(*at);
            }
        }
        series = std::move(kept);
    }
    return plot;
}

}  // namespace

Page::Page(std::string_view title, std::string_view language)
    : language_(language), title_(escaped(title)), body_(tagged("h1", title)) {}

/// In CSS every letter may be written as its number, which leaves it text.
void Page::number_pages(std::string_view running_head) {
    std::string head;
    for (const char letter : running_head)
        head += std::isalnum(static_cast<unsigned char>(letter)) != 0 || (letter & 0x80) != 0
                    ? std::string(1, letter)
                    : fmt::format("\\{:06x} ", static_cast<int>(letter));
    style_ = fmt::format(
        R"(@page {{ @top-left {{ content: "{}"; font: 8pt sans-serif; }} @bottom-right {{ content: counter(page) " / " counter(pages); font: 8pt sans-serif; }} }})",
        head);
}

void Page::verdict(Tone tone, std::string_view headline, const std::vector<std::string>& sentences) {
    constexpr std::array tones{"good", "bad", "open"};
    body_ += fmt::format("\n<div class=\"verdict {}\">{}", tones[static_cast<int>(tone)],
                         tagged("strong", headline));
    for (const std::string& sentence : sentences) paragraph(sentence);
    body_ += "</div>";
}

void Page::heading(std::string_view text) {
    body_ += '\n' + tagged("h2", text);
}

void Page::subheading(std::string_view text) {
    body_ += '\n' + tagged("h3", text);
}

void Page::folded(std::string_view title, const std::function<void()>& write) {
    body_ += "\n<details>" + tagged("summary", title);
    write();
    body_ += "</details>";
}

void Page::paragraph(std::string_view text) {
    body_ += '\n' + tagged("p", text);
}

void Page::list(const std::vector<std::string>& items) {
    body_ += "\n<ul>";
    for (const std::string& item : items) body_ += tagged("li", item);
    body_ += "</ul>";
}

void Page::listing(std::string_view text) {
    constexpr std::size_t longest = 100'000;
    const std::size_t end = text.size() > longest ? text.rfind('\n', longest) + 1 : text.size();
    body_ += "\n<pre>";
    for (std::size_t start = 0; start < end;) {
        const std::size_t stop = std::min(text.find('\n', start), end);
        body_ += escaped(text.substr(start, stop - start)) + '\n';
        start = stop + 1;
    }
    body_ += end < text.size() ? "…</pre>" : "</pre>";
}

void Page::table(const TextTable& rows, std::string_view style) {
    constexpr std::size_t most_rows = 300;
    body_ += style.empty() ? "\n<table>" : fmt::format("\n<table class=\"{}\">", style);
    for (std::size_t i = 0; i < std::min(rows.size(), most_rows + 1); ++i) {
        body_ += i == 0                                                ? "<thead><tr>"
                 : rows[i].back() == "FAILS" || rows[i].back() == "NG" ? "\n<tr class=\"fails\">"
                 : rows[i].back() == "too close to call"               ? "\n<tr class=\"close\">"
                                                                       : "\n<tr>";
        for (const std::string& cell : rows[i]) body_ += tagged(i == 0 ? "th" : "td", cell);
        body_ += i == 0 ? "</tr></thead>" : "</tr>";
    }
    body_ += "</table>";
    if (rows.size() > most_rows + 1)
        paragraph(fmt::format("The first {} of {} rows are shown.", most_rows, rows.size() - 1));
}

void Page::plots(const std::vector<Plot>& plots) {
    body_ += "\n<div class=\"plots\">";
    for (const Plot& plot : plots) body_ += svg({shortened(plot)});
    body_ += "</div>";
}

void Page::drawing(std::string_view svg, std::string_view caption) {
    body_ += fmt::format("\n<figure>{}{}</figure>", svg, tagged("figcaption", caption));
}

void Page::picture(const Picture& picture, const std::vector<View>& views) {
    if (picture.points.empty()) return;
    body_ += fmt::format("\n<script type=\"application/json\" id=\"picture{}\">{}</script>", ++pictures_,
                         json_of(picture));
    for (const View& view : views) {
        body_ += fmt::format(
            "\n<figure data-picture=\"picture{}\" data-field=\"{}\"{}><canvas></canvas>{}</figure>",
            pictures_, escaped(view.field), view.labels ? " data-labels" : "",
            tagged(
                "figcaption",
                view.caption + (picture.thinned ? " It is drawn on fewer points than the model has." : "")));
    }
}

std::string Page::finish() const {
    return fmt::format(R"(<!DOCTYPE html>
<html lang="{}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>{}</title>
<style>{}{}</style></head>
<body>{}
<footer>jakago {}</footer>
<script>{}</script></body></html>
)",
                       language_, title_, style_sheet, style_, body_, JAKAGO_VERSION,
                       pictures_ > 0 ? viewer : "");
}

}  // namespace jakago::report
