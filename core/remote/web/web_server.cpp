#include "core/remote/web/web_server.h"

#include "core/base/text.h"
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

WebServer::WebServer(Dispatcher &dispatcher)
    : Service(ServiceState::Kind::Web, dispatcher),
      m_ring(rack().document().path()),
      m_taps(rack().clock()),
      m_api(dispatcher),
      m_feed(rack(), m_taps.run())
{
    connect(&m_feed, &web::EventFeed::clientsChanged, this,
            [this] { setClients(m_feed.clients()); });
    connect(&rack().stalls(), &StallWatch::stalled, this, [this](const StallWatch::Stall &stall) {
        // Requests sent while this computer slept arrive with a TCP retransmission, and look new.
        if (stall.slept && m_http)
            m_http->dropOtherComputers();
    });
}

WebServer::~WebServer()
{
    m_feed.disconnect(this);
}

void WebServer::configure()
{
    const WebConfig &config = rack().config().web;
    const Result<Endpoint> parsed = config.endpoint();
    const std::optional<Endpoint> wanted =
        config.enabled && parsed ? std::optional(*parsed) : std::nullopt;
    if (std::exchange(m_endpoint, wanted) != wanted) {
        std::exchange(m_http, nullptr).reset();
        m_keyWatch.reset();
    }
    if (!wanted)
        setStopped(config.enabled ? tr("The web server does not run. %1").arg(parsed.error().text)
                                  : QString());
    else if (!m_http)
        listen(*wanted);
}

void WebServer::listen(const Endpoint &endpoint)
{
    Result<std::unique_ptr<HttpServer>> server = HttpServer::listen(endpoint, rack().stalls());
    if (!server) {
        setStopped(tr("The web server cannot listen on %1: %2.")
                       .arg(rack().config().web.listen, server.error().text));
        retryLater();
        return;
    }
    m_http = std::move(*server);
    connect(m_http.get(), &HttpServer::request, this, &WebServer::serve);
    connect(m_http.get(), &HttpServer::dropped, this,
            [this](const QString &peer, const QString &reason) {
                log().add(tr("The web client at %1 was dropped: %2.").arg(peer, reason));
            });
    m_keyWatch = std::make_unique<FileWatch>(QStringList{m_ring.path()}, nullptr);
    connect(m_keyWatch.get(), &FileWatch::changed, this, [this] { m_readingKeys.request(); });
    setRunning(m_http->port(), tr("The web server listens on %1, port %2")
                                   .arg(endpoint.address.toString(), num(m_http->port())));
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
                log().add(tr("No web key is accepted. %1").arg(keys.error().text));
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
    // Reload the keys first, since one may have been added or removed a moment ago.
    m_keyGate.add({std::bind_front(&SharedTask::request, &m_readingKeys)}, ReadGate::shortPatience,
                  this, [this, request, reply, client](Duration queuedAt) {
                      const Origin origin{.kind = Origin::Kind::Http,
                                          .askedAt = request.askedAt,
                                          .queuedAt = queuedAt};
                      serveApi({request, origin, reply}, client);
                  });
}

void WebServer::serveApi(web::Api::Call call, HttpExchange *exchange)
{
    const Result<WebKey> key = authenticate(call.request);
    if (!key) {
        call.reply(web::errorAnswer(web::NoKey, key.error().text));
        return;
    }
    const QString command = call.request.path.mid(apiPrefix.size());
    call.origin.by = tr("web key \"%1\"").arg(key->name);
    call.group = key->group;
    // A Stream Deck shows no answer, so the log is the only place to learn of a refusal.
    call.reply = [self = QPointer(this), command, by = call.origin.by,
                  reply = call.reply](const HttpAnswer &answer) {
        if (self && !answer.refusal.isEmpty())
            self->log().add(tr("The web command \"%1\" was refused. %2")
                                .arg(command.left(40), answer.refusal.left(600)),
                            by);
        reply(answer);
    };
    const Result<const web::Api::Method *> found = web::Api::find(command);
    if (!found) {
        call.reply(web::errorAnswer(web::NotFound, found.error().text));
        return;
    }
    const web::Api::Method *method = *found;
    if (call.request.method != method->verb())
        call.reply(onlyBy(method->verb()));
    else if (key->may < method->needs)
        call.reply(
            web::errorAnswer(web::Forbidden, tr("This key may %1, and that needs one that may %2.")
                                                 .arg(keyword(key->may), keyword(method->needs))));
    else if (!key->group.isEmpty() && !method->isForGroups)
        call.reply(web::errorAnswer(web::Forbidden,
                                    tr("This key may use only the presets of its group.")));
    else if (method->serve)
        dispatch(std::move(call), *method, *key);
    else if (exchange)
        m_feed.open(*exchange, *key);
}

Result<WebKey> WebServer::authenticate(const HttpRequest &request)
{
    const QByteArrayList words = request.headers.value("authorization").simplified().split(' ');
    if (words.size() != 2 || words.first().toLower() != "bearer")
        return Error{tr("This needs the header \"Authorization: Bearer KEY\".")};
    const auto key =
        std::ranges::find(std::as_const(m_keys), KeyRing::hashOf(words.last()), &WebKey::hash);
    if (key != m_keys.cend())
        return *key;
    log().add(tr("The web client at %1 was refused: its key is not valid.").arg(request.peer));
    return Error{tr("The key is not valid. It may have been removed.")};
}

void WebServer::dispatch(web::Api::Call call, const web::Api::Method &method, const WebKey &key)
{
    const bool acts = method.needs != Scope::View;
    if (acts && call.request.headers.contains("rackpanel-tap")) {
        const std::optional<web::TapGuard::Pass> pass = m_taps.checkStamp(
            call.request.headers["rackpanel-tap"], key.name, call.reply, call.origin);
        if (!pass)
            return;
        call.reply = pass->reply;
        call.checkTurn = pass->checkTurn;
    }
    const auto admitted = [this, call, &method, acts](const Origin &, const QString &staleReason) {
        const QString refusal =
            rack().config().web.enabled ? staleReason : tr("The web server has been turned off.");
        if (acts && !refusal.isEmpty())
            call.reply(web::errorAnswer(web::Conflict, refusal));
        else
            m_api.serve(method, call);
    };
    dispatcher().admit({call.origin, method.readsPresets ? &rack().presets() : nullptr}, this,
                       admitted);
}

} // namespace rackpanel
