#include "core/remote/web/answers.h"

#include "core/base/text.h"
#include "core/commands/json_form.h"

#include <QDir>

// Q_INIT_RESOURCE cannot be used inside a namespace.
static void loadWebPage()
{
    Q_INIT_RESOURCE(web);
}

namespace rackpanel::web {
namespace {

HttpAnswer strictAnswer(Status status, const QByteArray &type, const QByteArray &body)
{
    return {status,
            type,
            body,
            {{"Content-Security-Policy",
              "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
              "img-src 'self'; manifest-src 'self'; base-uri 'none'; form-action 'none'; "
              "frame-ancestors 'none'; require-trusted-types-for 'script'"},
             {"X-Content-Type-Options", "nosniff"},
             {"Referrer-Policy", "no-referrer"},
             {"Cache-Control", "no-store"}}};
}

} // namespace

HttpAnswer jsonAnswer(Status status, const Json &json)
{
    return strictAnswer(status, "application/json", jsonLine(json).toUtf8());
}

HttpAnswer errorAnswer(Status status, const QString &text)
{
    HttpAnswer answer = jsonAnswer(status, wrapped("error", Json::string(text)));
    answer.refusal = text;
    if (status == NoKey)
        answer.headers.emplaceBack("WWW-Authenticate", "Bearer");
    return answer;
}

HttpAnswer streamAnswer()
{
    HttpAnswer answer = strictAnswer(Ok, "text/event-stream", {});
    // Otherwise nginx would collect the events, and pass them on late.
    answer.headers.emplaceBack("X-Accel-Buffering", "no");
    return answer;
}

HttpAnswer pageAnswer(const QString &path)
{
    static const QHash<QString, QByteArray> types{{"html", "text/html; charset=utf-8"},
                                                  {"css", "text/css; charset=utf-8"},
                                                  {"js", "text/javascript; charset=utf-8"},
                                                  {"svg", "image/svg+xml"},
                                                  {"png", "image/png"},
                                                  {"webmanifest", "application/manifest+json"}};
    loadWebPage();
    const QDir folder(":/web");
    const QString name = path == "/" ? "index.html" : path.mid(1);
    QFile file(folder.filePath(name));
    if (!folder.entryList().contains(name) || !file.open(QIODevice::ReadOnly))
        return errorAnswer(NotFound,
                           Text::tr("There is no such page. Commands are under /api/v1/."));
    return strictAnswer(Ok, types.value(name.section('.', -1)), file.readAll());
}

} // namespace rackpanel::web
