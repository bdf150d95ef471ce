// The page's server. It answers this machine alone, and only those who have its token.
#include <fmt/core.h>
#include <httplib.h>
#include <spawn.h>
#include <sys/wait.h>

#include <random>

#include "host/app/cli/commands.hpp"
#include "host/app/open/document.hpp"
#include "host/app/open/errand.hpp"
#include "host/app/open/view.hpp"
#include "host/io/words.hpp"
#include "host/scene/schema.hpp"

namespace jakago::cli {
namespace {

constexpr const char* loopback = "127.0.0.1";
constexpr std::int64_t largest_request = 2 << 20;
constexpr std::size_t largest_result = 256 << 20;

// The build makes these from app/open/page, and from some of the scenes.
const std::map<std::string, std::string_view> page_files{
#include "page_files.inc"
};
const std::map<std::string, std::string_view> first_scenes{
#include "first_scenes.inc"
};

std::string draw_token() {
    std::random_device device("/dev/urandom");
    return fmt::format("{:08x}{:08x}{:08x}{:08x}", device(), device(), device(), device());
}

/// Its time does not tell how much of the token was right.
bool starts_with_secret(std::string_view text, std::string_view secret) {
    unsigned difference = text.size() < secret.size() ? 1 : 0;
    for (std::size_t i = 0; i < std::min(text.size(), secret.size()); ++i)
        difference |= static_cast<unsigned char>(text[i] ^ secret[i]);
    return difference == 0;
}

/// A body that is given by its length is not compressed, which would take longer than the checks.
void send_bytes(httplib::Response& response, std::string bytes, const std::string& name) {
    static const std::map<std::string, const char*> types{
        {".html", "text/html; charset=utf-8"}, {".js", "text/javascript; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},   {".svg", "image/svg+xml"},
        {".json", "application/json"},         {".csv", "text/csv; charset=utf-8"}};
    const auto type = types.find(std::filesystem::path(name).extension().string());
    const std::size_t size = bytes.size();
    response.set_content_provider(
        size, type == types.end() ? "application/octet-stream" : type->second,
        [body = std::move(bytes)](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
            return sink.write(body.data() + offset, length);
        });
}

void send_json(httplib::Response& response, const Json& json) {
    send_bytes(response, json.dump(-1, ' ', false, Json::error_handler_t::replace), "answer.json");
}

/// A request is a few values deep, and a deeper one would overflow the stack as it was copied.
Json request_in(const std::string& body) {
    return Json::parse(body, [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
        if (depth > 8) throw InputError("The request is nested too deeply.");
        return true;
    });
}

void open_browser(std::string url) {
    std::string program = "xdg-open";
    const std::array<char*, 3> words{program.data(), url.data(), nullptr};
    pid_t child = 0;
    if (posix_spawnp(&child, words[0], nullptr, nullptr, words.data(), environ) != 0)
        return print_warnings({"No browser could be started. Open that address in one."});
    std::thread([child] { waitpid(child, nullptr, 0); }).detach();
}

class PageServer {
public:
    explicit PageServer(const Options& options)
        : job_(options), document_(options.scene), root_('/' + draw_token() + '/') {
        confine_reading(document_.folder());
        setenv("JAKAGO_CACHE", (document_.folder() / "results/.wires").c_str(), 0);
        server_.set_keep_alive_max_count(
            1);  // so that the body of a request that is refused is never read as another
        server_.set_tcp_nodelay(true);
        server_.set_socket_options([](socket_t socket) {
            const int on = 1;
            setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on,
                       sizeof on);  // and not SO_REUSEPORT, which would share the port
        });
        server_.set_default_headers({{"Cache-Control", "no-store"},
                                     {"Referrer-Policy", "no-referrer"},
                                     {"X-Content-Type-Options", "nosniff"}});
        server_.set_pre_routing_handler([this](const httplib::Request& request, httplib::Response& response) {
            const int status = refusal_of(request);
            if (status != 0) response.status = status;
            return status == 0 ? httplib::Server::HandlerResponse::Unhandled
                               : httplib::Server::HandlerResponse::Handled;
        });
        server_.Get(".*", guarded(&PageServer::get));
        server_.Post(".*", guarded(&PageServer::post));
    }

    /// Returns its URL.
    std::string bind(int port) {
        port_ = port == 0                              ? server_.bind_to_any_port(loopback)
                : server_.bind_to_port(loopback, port) ? port
                                                       : -1;
        if (port_ < 0)
            throw InputError(fmt::format("--port {}: it is in use, or may not be used. Leave it out.", port));
        return fmt::format("http://{}:{}{}", loopback, port_, root_);
    }
    bool serve() { return server_.listen_after_bind(); }

private:
    using Route = void (PageServer::*)(const std::string&, const httplib::Request&, httplib::Response&);

    /// It is 0 if the request may go on. Nothing of its body has been read.
    int refusal_of(const httplib::Request& request) const {
        constexpr std::size_t longest_path = 1000;
        const std::string host = request.get_header_value("Host");
        const bool is_ours =
            host == fmt::format("{}:{}", loopback, port_) || host == fmt::format("localhost:{}", port_);
        if (!is_ours ||
            (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host) ||
            !starts_with_secret(request.path, root_))
            return 403;
        if (request.path.size() > longest_path) return 414;
        if (request.method != "GET" && request.method != "POST") return 405;
        if (request.has_header("Range")) return 416;
        if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding")) return 411;
        const std::int64_t length =
            to_whole(request.get_header_value("Content-Length")).value_or(request.method == "GET" ? 0 : -1);
        return length < 0 ? 411 : length > largest_request ? 413 : 0;
    }

    httplib::Server::Handler guarded(Route route) {
        return [this, route](const httplib::Request& request, httplib::Response& response) {
            try {
                (this->*route)(request.path.substr(root_.size()), request, response);
            } catch (const std::exception& error) {
                response.status = 400;
                send_json(response, {{"error", error.what()}});
            }
        };
    }

    Job job() const {
        Job job = job_;
        job.scene = document_.path();
        return job;
    }

    /// A result is shown in a sandbox, so that its scripts cannot act as the page.
    void get(const std::string& path, const httplib::Request& /*request*/, httplib::Response& response) {
        if (path == "api/scene") return send_json(response, document_.state());
        if (path == "api/job") return send_json(response, errand_.state());
        if (path == "api/keys") return send_json(response, form_keys());
        if (path == "api/templates") return send_json(response, first_scenes);
        if (const auto file = page_files.find(path.empty() ? "index.html" : path); file != page_files.end()) {
            response.set_header("Content-Security-Policy",
                                "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action "
                                "'none'; frame-ancestors 'none'");
            return send_bytes(response, std::string(file->second), file->first);
        }
        const std::filesystem::path file = document_.folder() / path;
        if (!path.starts_with("results/") || path.find('\0') != std::string::npos ||
            !is_within(file, document_.folder() / "results") || !std::filesystem::is_regular_file(file)) {
            response.status = 404;
            return;
        }
        response.set_header("Content-Security-Policy",
                            "sandbox allow-scripts allow-modals; default-src 'none'; script-src "
                            "'unsafe-inline'; style-src 'unsafe-inline'; img-src data:");
        send_bytes(response, read_bytes(file, largest_result), path);
    }

    void post(const std::string& path, const httplib::Request& request, httplib::Response& response) {
        const Json asked = request_in(request.body);
        if (path == "api/view") return send_json(response, view_for(job(), asked));
        if (path == "api/scene") return send_json(response, document_.save(asked));
        if (path == "api/job") errand_.start(job(), asked);
        if (path == "api/stop") errand_.stop();
        if (path != "api/job" && path != "api/stop") response.status = 404;
        send_json(response, errand_.state());
    }

    Job job_;
    Document document_;
    Errand errand_;
    std::string root_;
    int port_ = 0;
    httplib::Server server_;
};

}  // namespace

int open_page(const Options& options, int port, bool starts_browser) {
    PageServer server(options);
    const std::string url = server.bind(port);
    fmt::print("{}\nPress Ctrl-C to end.\n", url);
    std::fflush(stdout);
    if (starts_browser) open_browser(url);
    return server.serve() ? exit_code::success : exit_code::machine_failed;
}

}  // namespace jakago::cli
