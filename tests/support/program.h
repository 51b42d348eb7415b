#pragma once

#include "tests/support/scratch.h"

#include <QProcess>

#include <functional>

/// Checks a call that printed no result: its exit status, and the cause on standard error.
#define VERIFY_FAILS(call, wanted, cause)                                                          \
    do {                                                                                           \
        const Ending failure = (call);                                                             \
        QVERIFY2(failure.status == (wanted) && failure.out.isEmpty()                               \
                     && failure.err.contains(cause),                                               \
                 qPrintable(failure.text()));                                                      \
    } while (false)

namespace rackpanel::test {

/// Runs the event loop, and so the simulators, until the condition holds or 30 s have passed.
/// QTest::qWaitFor() would add its own pauses to each of their answers.
bool waitUntil(const std::function<bool()> &condition);

enum class Signal { Interrupt, Terminate, Kill, Freeze, Thaw };

struct Ending
{
    /// -1 if the program crashed or is still running.
    int status = -1;
    QString out;
    QString err;

    /// Standard output, then "[stderr] ..." and "[exit N]" where there is something to tell.
    QString text() const;
};

/// A running program with its output so far. It is stopped when the object goes.
class Program : public QProcess
{
public:
    Program(const QStringList &arguments, const QString &folder,
            const QString &program = PROGRAMS_DIR "/rackctl");
    ~Program() override;
    Q_DISABLE_COPY_MOVE(Program)

    /// Each waits until the text appears, after the previous wait's match.
    bool prints(const QByteArray &text) { return await(m_out, m_outSeen, text); }
    bool warns(const QByteArray &text) { return await(m_err, m_errSeen, text); }
    QString out() const { return QString::fromUtf8(m_out); }
    QString err() const { return QString::fromUtf8(m_err); }

    /// Windows can send Ctrl+C only to a whole console, so there Interrupt is Terminate.
    void signal(Signal which);
    /// Each waits for the program to exit.
    Ending finish(const QByteArray &input = {});
    Ending stop(Signal which);

private:
    void send(Signal which);
    bool await(const QByteArray &stream, qsizetype &seen, const QByteArray &text);

    QByteArray m_out;
    QByteArray m_err;
    qsizetype m_outSeen = 0;
    qsizetype m_errSeen = 0;
    bool m_isFrozen = false;
};

/// Runs rackctl to its end. `line` is split at spaces, except within double quotes.
Ending rackctl(const QString &line, const QString &folder = {}, const QByteArray &input = {});

/// Writes NAME.crt, a self-signed certificate for `host`, and NAME.key.
void makeCertificate(const Scratch &files, const QString &name, const QString &host);

} // namespace rackpanel::test
