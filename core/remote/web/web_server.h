#pragma once

#include "core/platform/file_system.h"
#include "core/remote/throttled_log.h"
#include "core/remote/web/api.h"
#include "core/remote/web/event_feed.h"
#include "core/remote/web/tap_guard.h"

namespace rackpanel {

class FileWatch;
class Services;

/// Serves the page and the HTTP commands whenever the rack file says so, and decides who gets in.
class WebServer : public QObject
{
    Q_OBJECT

public:
    /// It follows the rack file from now on.
    WebServer(Rack &rack, Services &services);
    ~WebServer() override;

private:
    void configure();
    void post();
    void readKeys(const SharedTask::Done &done);
    void serve(HttpExchange *exchange);
    /// `exchange` is null if the client has not waited for its answer.
    void serveApi(web::Api::Call call, HttpExchange *exchange);
    /// The key that may make this call. Otherwise it has been answered.
    std::optional<WebKey> admit(const web::Api::Call &call);
    void command(web::Api::Call call, const web::Api::Method &method, const WebKey &key);
    /// False if it is a repeat, or has been answered otherwise.
    Result<bool> isInTime(web::Api::Call &call, const WebKey &key);

    Rack &m_rack;
    Services &m_services;
    ThrottledLog m_log{m_rack.activity(), m_rack.clock()};
    KeyRing m_ring;
    QList<WebKey> m_keys;
    std::optional<FileStamp> m_keysRead;
    SharedTask m_readingKeys{[this](const SharedTask::Done &done) { readKeys(done); }};
    std::unique_ptr<DiskQueue> m_keyQueue = m_rack.document().disk().createQueue(Disk::Use::Read);
    ReadGate m_keyGate{m_rack.clock()};
    std::unique_ptr<FileWatch> m_keyWatch;
    web::TapGuard m_taps;
    web::Api m_api;
    web::EventFeed m_feed;
    QTimer m_retry;
    std::optional<Endpoint> m_endpoint;
    QString m_trouble;
    std::unique_ptr<HttpServer> m_http;
};

} // namespace rackpanel
