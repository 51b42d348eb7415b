#include "core/remote/web/web_server.h"

#include "core/base/text.h"
#include "core/seat/server/services.h"
#include "core/storage/file_watch.h"

#include <QPointer>

namespace rackpanel {
namespace {

constexpr QLatin1String apiPrefix("/api/v1/");

HttpAnswer onlyBy(const QByteArray &verb)
{
    HttpAnswer answer =
        web::errorAnswer(web::WrongMethod, WebServer::tr("This takes %1 only.").arg(QString(verb)));
    answer.headers.emplaceBack("Allow", verb);
    return answer;
}

} // namespace

WebServer::WebServer(Rack &rack, Services &services)
    : m_rack(rack),
      m_services(services),
      m_ring(rack.document().path()),
      m_taps(rack.clock()),
      m_api(rack),
      m_feed(rack, m_taps.run())
{
    m_retry.setSingleShot(true);
    m_retry.callOnTimeout(this, &WebServer::configure);
    // Later, since the edit may have been noticed while a request was being served.
    connect(&rack, &Rack::configChanged, this, [this] { m_retry.start(0); });
    connect(&m_feed, &web::EventFeed::clientsChanged, this, &WebServer::post);
    connect(&rack.stalls(), &StallWatch::stalled, this, [this](const StallWatch::Stall &stall) {
        // What was sent to a sleeping computer arrives with the sender's next try, and looks new.
        if (stall.slept && m_http)
            m_http->dropOtherComputers();
    });
    configure();
}

WebServer::~WebServer()
{
    m_feed.disconnect(this);
}

void WebServer::configure()
{
    const WebConfig &config = m_rack.config().web;
    const Result<Endpoint> parsed = config.endpoint();
    const std::optional<Endpoint> wanted =
        config.enabled && parsed ? std::optional(*parsed) : std::nullopt;
    if (std::exchange(m_endpoint, wanted) != wanted) {
        std::exchange(m_http, nullptr).reset();
        m_keyWatch.reset();
    }
    QString trouble;
    if (config.enabled && !parsed)
        trouble = tr("The web server does not run. %1").arg(parsed.error().text);
    if (wanted && !m_http) {
        Result<std::unique_ptr<HttpServer>> server = HttpServer::listen(*wanted, m_rack.stalls());
        if (server) {
            m_http = std::move(*server);
            connect(m_http.get(), &HttpServer::request, this, &WebServer::serve);
            connect(m_http.get(), &HttpServer::dropped, this,
                    [this](const QString &peer, const QString &reason) {
                        m_log.add(tr("The web client at %1 was dropped: %2.").arg(peer, reason));
                    });
            m_keyWatch = std::make_unique<FileWatch>(QStringList{m_ring.path()}, nullptr);
            connect(m_keyWatch.get(), &FileWatch::changed, this,
                    [this] { m_readingKeys.request(); });
            m_rack.activity().add(
                {.text = tr("The web server listens on %1, port %2")
                             .arg(wanted->address.toString(), num(m_http->port()))});
        } else {
            trouble = tr("The web server cannot listen on %1: %2.")
                          .arg(config.listen, server.error().text);
            m_retry.start(2s);
        }
    }
    if (std::exchange(m_trouble, trouble) != trouble && !trouble.isEmpty())
        m_rack.activity().add({.kind = Activity::Kind::Failure, .text = trouble});
    post();
}

void WebServer::post()
{
    m_services.post({ServiceState::Kind::Web,
                     m_http ? std::optional<int>(m_http->port()) : std::nullopt, m_trouble,
                     m_feed.clients()});
}

void WebServer::readKeys(const SharedTask::Done &done)
{
    using Found = std::pair<FileStamp, Result<QList<WebKey>>>;
    const auto read = [ring = m_ring, known = m_keysRead]() -> Found {
        const FileStamp stamp = stampOf(ring.path());
        return {stamp, stamp == known ? QList<WebKey>() : ring.read()};
    };
    m_keyQueue->run(read, [this, done](const Found &found) {
        if (const auto &[stamp, keys] = found; std::exchange(m_keysRead, stamp) != stamp) {
            m_keys = keys ? *keys : QList<WebKey>();
            if (!keys)
                m_log.add(tr("No web key is accepted. %1").arg(keys.error().text));
            m_feed.keepOnly(m_keys);
        }
        done({});
    });
}

void WebServer::serve(HttpExchange *exchange)
{
    const HttpRequest &request = exchange->request();
    if (!request.path.startsWith(apiPrefix)) {
        const bool reads = request.method == "GET" || request.method == "HEAD";
        const HttpAnswer page = web::pageAnswer(request.path);
        exchange->answer(reads || page.status != web::Ok ? page : onlyBy("GET"));
        return;
    }
    const QPointer client(exchange);
    const web::Reply reply = [client](const HttpAnswer &answer) {
        if (client)
            client->answer(answer);
    };
    // A key may have been made or removed a moment ago.
    m_keyGate.add({std::bind_front(&SharedTask::request, &m_readingKeys)}, ReadGate::shortPatience,
                  this, [this, request, reply, client](Duration queuedAt) {
                      serveApi({.request = request, .reply = reply, .queuedAt = queuedAt}, client);
                  });
}

void WebServer::serveApi(web::Api::Call call, HttpExchange *exchange)
{
    const std::optional<WebKey> key = admit(call);
    if (!key)
        return;
    const Result<const web::Api::Method *> found =
        web::Api::find(call.request.path.mid(apiPrefix.size()));
    if (!found) {
        call.reply(web::errorAnswer(web::NotFound, found.error().text));
        return;
    }
    const web::Api::Method *method = *found;
    call.by = tr("web key \"%1\"").arg(key->name);
    if (call.request.method != method->verb())
        call.reply(onlyBy(method->verb()));
    else if (key->may < method->needs)
        call.reply(
            web::errorAnswer(web::Forbidden, tr("This key may %1, and that needs one that may %2.")
                                                 .arg(keyword(key->may), keyword(method->needs))));
    else if (method->serve)
        m_rack.withFreshFiles(
            method->readsPresets ? &m_rack.presets() : nullptr, this,
            [this, call, method, key = *key](Duration) { command(call, *method, key); });
    else if (exchange)
        m_feed.open(*exchange, *key);
}

std::optional<WebKey> WebServer::admit(const web::Api::Call &call)
{
    const HttpRequest &request = call.request;
    const QByteArrayList words = request.headers.value("authorization").simplified().split(' ');
    if (words.size() != 2 || words.first().toLower() != "bearer") {
        call.reply(web::errorAnswer(web::NoKey,
                                    tr("This needs the header \"Authorization: Bearer KEY\".")));
        return std::nullopt;
    }
    const auto key =
        std::ranges::find(std::as_const(m_keys), KeyRing::hashOf(words.last()), &WebKey::hash);
    if (key != m_keys.cend())
        return *key;
    m_log.add(tr("The web client at %1 was refused: its key is not valid.").arg(request.peer));
    call.reply(web::errorAnswer(web::NoKey, tr("The key is not valid. It may have been removed.")));
    return std::nullopt;
}

void WebServer::command(web::Api::Call call, const web::Api::Method &method, const WebKey &key)
{
    const Result<bool> goesAhead = method.needs == Scope::View ? true : isInTime(call, key);
    if (!goesAhead) {
        m_log.add(goesAhead.error().text, call.by);
        call.reply(web::errorAnswer(web::Conflict, goesAhead.error().text));
    } else if (*goesAhead) {
        m_api.serve(method, call);
    }
}

Result<bool> WebServer::isInTime(web::Api::Call &call, const WebKey &key)
{
    const HttpRequest &request = call.request;
    if (request.headers.contains("rackpanel-tap")) {
        const auto admitted = m_taps.admit(request.headers["rackpanel-tap"], key.name, call.reply);
        if (!admitted)
            return admitted.error();
        const std::optional<web::TapGuard::Pass> &pass = *admitted;
        if (!pass)
            return false;
        call.reply = pass->reply;
        call.checkTurn = pass->checkTurn;
    }
    if (m_rack.stalls().isStale(request.askedAt))
        return Error{m_rack.stalls().staleReason()};
    if (m_rack.stalls().ageOf(request.askedAt) > web::TapGuard::longestWay)
        return Error{tr("The request was too long in arriving, and was dropped.")};
    if (!m_rack.config().web.enabled)
        return Error{tr("The web server has been turned off.")};
    return true;
}

} // namespace rackpanel
