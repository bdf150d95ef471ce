#pragma once

#include "host/io/text_table.hpp"
#include "host/page/picture.hpp"
#include "host/page/plot.hpp"

namespace jakago::report {

/// Builds one HTML file that needs no other. All text is escaped.
class Page {
public:
    enum class Tone { good, bad, open };

    /// How a picture is first shown.
    struct View {
        std::string caption;
        std::string field = {};  ///< the start of its name; by default the first
        bool labels = false;
    };

    explicit Page(std::string_view title, std::string_view language = "en");

    /// In print, with that at the top of each.
    void number_pages(std::string_view running_head);
    void verdict(Tone tone, std::string_view headline, const std::vector<std::string>& sentences);
    void heading(std::string_view text);
    void subheading(std::string_view text);
    /// What `write` adds is folded away under a title, until the reader opens it.
    void folded(std::string_view title, const std::function<void()>& write);
    void paragraph(std::string_view text);
    void list(const std::vector<std::string>& items);
    void listing(std::string_view text);
    /// A long table is cut short. A row that ends in "FAILS", "NG" or "too close to call" stands out. The
    /// `style` is a class of page.css.
    void table(const TextTable& rows, std::string_view style = {});
    void plots(const std::vector<Plot>& plots);
    void drawing(std::string_view svg, std::string_view caption);
    void picture(const Picture& picture, const std::vector<View>& views);

    std::string finish() const;
    /// What has been added, without the title, for another page to hold.
    std::string fragment() const { return body_.substr(body_.find("</h1>") + 5); }

private:
    std::string language_, title_, body_, style_;
    int pictures_ = 0;
};

}  // namespace jakago::report
