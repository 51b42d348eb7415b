#include "tests/support/program.h"

#include <QTimer>

namespace rackpanel::test {

bool waitUntil(const std::function<bool()> &condition)
{
    QTimer wakeUp;
    wakeUp.start(20);
    for (const QDeadlineTimer deadline(30'000); !condition();) {
        if (deadline.hasExpired())
            return false;
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    }
    return true;
}

QString Ending::text() const
{
    return out + (err.isEmpty() ? QString() : "[stderr] " + err)
           + (status == 0 ? QString() : QString("[exit %1]").arg(status));
}

Program::Program(const QStringList &arguments, const QString &folder, const QString &program)
{
    connect(this, &QProcess::readyReadStandardOutput, [this] { m_out += readAllStandardOutput(); });
    connect(this, &QProcess::readyReadStandardError, [this] { m_err += readAllStandardError(); });
    setWorkingDirectory(folder);
    start(program, arguments);
    if (!waitForStarted())
        qFatal("Cannot start %s", qPrintable(program));
}

Program::~Program()
{
    stop(Signal::Terminate);
    disconnect();
}

bool Program::await(const QByteArray &stream, qsizetype &seen, const QByteArray &text)
{
    waitUntil([&] { return stream.indexOf(text, seen) >= 0 || state() == NotRunning; });
    const qsizetype place = stream.indexOf(text, seen);
    if (place < 0)
        qWarning("The program printed:\n%s%s", m_out.constData(), m_err.constData());
    else
        seen = place + text.size();
    return place >= 0;
}

Ending Program::finish(const QByteArray &input)
{
    if (!input.isEmpty())
        write(input);
    closeWriteChannel();
    const bool ended = waitUntil([this] { return state() == NotRunning; });
    if (!ended)
        qWarning("The program has not ended: %s", qPrintable(arguments().join(' ')));
    return {ended && exitStatus() == NormalExit ? exitCode() : -1, out(), err()};
}

void Program::signal(Signal which)
{
    if (state() != Running)
        return;
    if (which == Signal::Freeze || which == Signal::Thaw)
        m_isFrozen = which == Signal::Freeze;
    send(which);
}

Ending Program::stop(Signal which)
{
    signal(which);
    // LeakSanitizer stops the threads of a program that exits. A SIGCONT at that moment would
    // cancel the stop, and it would wait for ever.
    if (m_isFrozen)
        signal(Signal::Thaw);
    return finish();
}

Ending rackctl(const QString &line, const QString &folder, const QByteArray &input)
{
    return Program(QProcess::splitCommand(line), folder).finish(input);
}

void makeCertificate(const Scratch &files, const QString &name, const QString &host)
{
    const QString line =
        QString("req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 "
                "-subj /CN=%2 -addext subjectAltName=DNS:%2 -keyout %1.key -out %1.crt")
            .arg(name, host);
    QCOMPARE(Program(line.split(' '), files.path(), "openssl").finish().status, 0);
}

} // namespace rackpanel::test
