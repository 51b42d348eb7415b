#include "tests/support/browser.h"

#include "tests/support/http_client.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QStandardPaths>

namespace rackpanel::test {
namespace {

QString jsString(const QString &text)
{
    return QJsonDocument(QJsonArray{text}).toJson(QJsonDocument::Compact) + "[0]";
}

} // namespace

Browser::Browser()
    : m_port(freePort()), m_driver({"--port=" + QString::number(m_port)}, {}, "chromedriver")
{
    m_driver.prints("started successfully");
    // Its sandbox starts neither as root nor in a chroot. It opens only our own page, on loopback.
    const QJsonArray arguments{"--headless",
                               "--no-sandbox",
                               "--disable-gpu",
                               "--disable-quic",
                               "--no-first-run",
                               "--disable-background-networking",
                               "--disable-component-update",
                               "--disable-sync",
                               "--disable-dev-shm-usage",
                               "--no-proxy-server",
                               "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                               "--remote-debugging-pipe",
                               "--user-data-dir=" + m_profile.path()};
    const QJsonObject wanted{
        {"goog:chromeOptions",
         QJsonObject{{"binary", QStandardPaths::findExecutable("chromium")}, {"args", arguments}}},
        {"goog:loggingPrefs", QJsonObject{{"browser", "SEVERE"}}}};
    m_session =
        "/"
        + call("POST ", {{"capabilities", QJsonObject{{"alwaysMatch", wanted}}}})["sessionId"]
              .toString()
              .toUtf8();
    devTools("Emulation.setTouchEmulationEnabled", {{"enabled", true}, {"maxTouchPoints", 5}});
    setScreen({360, 640});
}

Browser::~Browser()
{
    call("DELETE ");
}

QJsonValue Browser::call(const QByteArray &line, const QJsonObject &body) const
{
    QByteArray request =
        HttpClient::request(QByteArray(line).replace(" ", " /session" + m_session), {},
                            line.startsWith("POST") ? QJsonDocument(body).toJson() : QByteArray());
    const HttpReply reply =
        HttpClient(m_port).ask(request.replace("Host: rack", "Host: 127.0.0.1"));
    if (reply.status != 200)
        qFatal("ChromeDriver, %s: %s", line.constData(), qPrintable(reply.text()));
    return reply.json().value("value");
}

void Browser::open(const QString &url)
{
    call("POST /url", {{"url", "about:blank"}});
    call("POST /url", {{"url", url}});
}

void Browser::setScreen(QSize size, bool dark)
{
    devTools("Emulation.setDeviceMetricsOverride", {{"width", size.width()},
                                                    {"height", size.height()},
                                                    {"deviceScaleFactor", 1},
                                                    {"mobile", true}});
    devTools("Emulation.setEmulatedMedia",
             {{"features", QJsonArray{QJsonObject{{"name", "prefers-color-scheme"},
                                                  {"value", dark ? "dark" : "light"}}}}});
}

QJsonValue Browser::run(const QString &script)
{
    const QString prelude = R"(const find = (what) => {
        const [outer, inner] = what.split(" > ");
        const [selector, text = ""] = outer.split("|");
        const found = [...document.querySelectorAll(selector)].find((each) => each.textContent.includes(text));
        return inner ? found?.querySelector(inner) : found;
    };)";
    return call("POST /execute/sync", {{"script", prelude + script}, {"args", QJsonArray()}});
}

QJsonValue Browser::devTools(const QString &command, const QJsonObject &parameters)
{
    return call("POST /goog/cdp/execute", {{"cmd", command}, {"params", parameters}});
}

QString Browser::text(const QString &what)
{
    return run("return find(" + jsString(what) + ")?.innerText").toString().simplified();
}

QString Browser::state(const QString &what)
{
    return run("return find(" + jsString(what) + ")?.dataset.state").toString();
}

QPoint Browser::centre(const QString &what)
{
    QJsonValue place;
    if (!waitUntil([&] {
            place = run("const it = find(" + jsString(what) + R"();
                it?.scrollIntoView({block: "nearest"});
                const box = it?.getBoundingClientRect();
                return box && [box.x + box.width / 2, box.y + box.height / 2].map(Math.round);)");
            return place.isArray();
        }))
        qFatal("The page has no %s", qPrintable(what));
    return {place[0].toInt(), place[1].toInt()};
}

void Browser::settle()
{
    // The page goes by the time itself, so there is no other condition to wait on.
    run("return new Promise((done) => setTimeout(done, 650))");
}

void Browser::tap(const QString &what)
{
    const QPoint point = centre(what);
    settle();
    press(point);
    lift();
}

void Browser::touch(const QString &type, std::optional<QPoint> point)
{
    devTools("Input.dispatchTouchEvent",
             {{"type", type},
              {"touchPoints", point ? QJsonArray{QJsonObject{{"x", point->x()}, {"y", point->y()}}}
                                    : QJsonArray()}});
}

QByteArray Browser::picture()
{
    return QByteArray::fromBase64(
        devTools("Page.captureScreenshot", {})["data"].toString().toLatin1());
}

QStringList Browser::errors()
{
    QStringList lines;
    for (const QJsonValueRef entry : call("POST /se/log", {{"type", "browser"}}).toArray())
        lines << entry.toObject()["message"].toString();
    return lines;
}

} // namespace rackpanel::test
