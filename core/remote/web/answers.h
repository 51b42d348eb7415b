#pragma once

#include "core/base/json.h"
#include "core/remote/web/http_server.h"

/// The web server's responses. Each carries strict security headers.
namespace rackpanel::web {

enum Status {
    Ok = 200,
    Started = 202,
    WrongCall = 400,
    NoKey = 401,
    Forbidden = 403,
    NotFound = 404,
    WrongMethod = 405,
    Conflict = 409,
    Unavailable = 503,
};

using Reply = std::function<void(const HttpAnswer &)>;

HttpAnswer jsonAnswer(Status status, const Json &json);
HttpAnswer errorAnswer(Status status, const QString &text);
HttpAnswer streamAnswer();
/// One of the web page's static files. They contain no rack data, and so need no key.
HttpAnswer pageAnswer(const QString &path);

} // namespace rackpanel::web
