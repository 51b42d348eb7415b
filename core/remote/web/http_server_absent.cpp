#include "core/remote/web/http_server.h"

namespace rackpanel {

Result<std::unique_ptr<HttpServer>> HttpServer::listen(const Endpoint &, StallWatch &)
{
    return Error{tr("this Rackpanel was built without libmicrohttpd")};
}

} // namespace rackpanel
