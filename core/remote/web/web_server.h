#pragma once

#include "core/platform/file_system.h"
#include "core/remote/service.h"
#include "core/remote/web/api.h"
#include "core/remote/web/event_feed.h"
#include "core/remote/web/tap_guard.h"

namespace rackpanel {

class FileWatch;

/// Serves the page and the HTTP commands whenever the rack file says so, and decides who gets in.
class WebServer : public Service
{
    Q_OBJECT

public:
    explicit WebServer(Dispatcher &dispatcher);
    ~WebServer() override;

private:
    void configure() override;
    void listen(const Endpoint &endpoint);
    void readKeys(const SharedTask::Done &done);
    void serve(HttpExchange *exchange);
    /// `exchange` is null if the client has not waited for its answer.
    void serveApi(web::Api::Call call, HttpExchange *exchange);
    Result<WebKey> authenticate(const HttpRequest &request);
    void dispatch(web::Api::Call call, const web::Api::Method &method, const WebKey &key);

    KeyRing m_ring;
    QList<WebKey> m_keys;
    std::optional<FileStamp> m_keysRead;
    SharedTask m_readingKeys{[this](const SharedTask::Done &done) { readKeys(done); }};
    std::unique_ptr<DiskQueue> m_keyQueue = rack().document().disk().createQueue(Disk::Use::Read);
    ReadGate m_keyGate{rack().clock()};
    std::unique_ptr<FileWatch> m_keyWatch;
    web::TapGuard m_taps;
    web::Api m_api;
    web::EventFeed m_feed;
    std::optional<Endpoint> m_endpoint;
    std::unique_ptr<HttpServer> m_http;
};

} // namespace rackpanel
