#pragma once

#include "core/base/json.h"
#include "core/remote/web/http_server.h"

/// What the web server sends, each with the headers that keep a browser strict.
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
/// One of the page's files. They hold nothing of the rack, and so need no key.
HttpAnswer pageAnswer(const QString &path);

} // namespace rackpanel::web
