#pragma once

#include "tests/support/program.h"

#include <QJsonObject>
#include <QPoint>
#include <QSize>

namespace rackpanel::test {

/// Headless Chromium as a phone, driven through ChromeDriver. Any failure ends the test program.
class Browser
{
public:
    Browser();
    ~Browser();
    Q_DISABLE_COPY_MOVE(Browser)

    void open(const QString &url);
    void setScreen(QSize size, bool dark = false);
    /// `script` is the body of a function. There, `find(what)` gives the element for a selector, or
    /// for "SELECTOR|TEXT" the first that holds the text; " > " may follow, and a selector within.
    QJsonValue run(const QString &script);
    QJsonValue devTools(const QString &command, const QJsonObject &parameters);

    /// Each is empty if there is no such element.
    QString text(const QString &what);
    QString state(const QString &what);
    /// Waits for the element, scrolls it into view, and returns its centre.
    QPoint centre(const QString &what);
    /// Waits until the page has been still for long enough to take a tap.
    void settle();
    void tap(const QString &what);
    void press(QPoint point) { touch("touchStart", point); }
    void slide(QPoint point) { touch("touchMove", point); }
    void lift() { touch("touchEnd", {}); }
    /// A screenshot in PNG format.
    QByteArray picture();
    /// The errors in the console since the last call.
    QStringList errors();

private:
    QJsonValue call(const QByteArray &line, const QJsonObject &body = {}) const;
    void touch(const QString &type, std::optional<QPoint> point);

    Scratch m_profile;
    quint16 m_port;
    Program m_driver;
    QByteArray m_session;
};

} // namespace rackpanel::test
