#pragma once

#include "core/base/clock.h"
#include "core/platform/terminal.h"

#include <QObject>

namespace rackpanel {

/// A command line, as it travels to the process that holds the rack.
struct Call
{
    QStringList arguments;
    /// The content of the file that the command names. The caller reads it, since only there do
    /// relative paths and standard input mean what the user meant.
    std::optional<QByteArray> input;
    /// The rack file or the port, absolute, with a symlinked file not resolved, since the link can
    /// have presets beside it.
    QString target;
    /// Measured with systemClock().
    Duration askedAt{};
    /// Whether the caller's standard output is a terminal.
    bool isOnTerminal = false;
};

/// Where a command's output goes, whether that is this terminal or another process's. A running
/// command is a child of its console, and so is destroyed when the caller goes away.
class Console : public QObject
{
    Q_OBJECT

public:
    using Stream = StandardStream;

    using QObject::QObject;

    void print(Stream stream, const QString &text)
    {
        if (!m_exited)
            emit printed(stream, text);
    }

    /// The command runs until it is stopped, so a holder need not stay for it.
    void setEndless() { m_endless = true; }
    bool isEndless() const { return m_endless; }

    bool hasExited() const { return m_exited; }
    /// Only the first call counts.
    void exit(int status)
    {
        if (!std::exchange(m_exited, true))
            emit exited(status);
    }

signals:
    void printed(rackpanel::Console::Stream stream, const QString &text);
    void exited(int status);
    /// The command should drop whatever it has not sent yet.
    void interrupted();

private:
    bool m_exited = false;
    bool m_endless = false;
};

} // namespace rackpanel
