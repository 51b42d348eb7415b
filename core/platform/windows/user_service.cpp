#include "core/platform/user_service.h"
#include "core/platform/windows/termination.h"

#include <QCoreApplication>
#include <QCryptographicHash>
#include <QDir>
#include <QProcess>
#include <QSettings>

namespace rackpanel {

namespace {

/// Windows ignores a longer command in the Run key.
constexpr qsizetype longestCommand = 260;

QSettings runKey()
{
    return {R"(HKEY_CURRENT_USER\Software\Microsoft\Windows\CurrentVersion\Run)",
            QSettings::NativeFormat};
}

/// Task Manager disables a program here, with a value whose first byte is odd.
QSettings approvalKey()
{
    return {
        R"(HKEY_CURRENT_USER\Software\Microsoft\Windows\CurrentVersion\Explorer\StartupApproved\Run)",
        QSettings::NativeFormat};
}

QString valueNameOf(const UserService::Rack &rack)
{
    return "Rackpanel-"
           + QCryptographicHash::hash(rack.file.toUtf8(), QCryptographicHash::Sha256)
                 .toHex()
                 .left(8);
}

} // namespace

void UserService::findGaps(const QStringList &,
                           const std::function<void(const QStringList &)> &done)
{
    done({tr("It starts when you log in, and ends when you log off.")});
}

bool UserService::isSetUp() const
{
    // Qt gives a binary value as text, two bytes to a character.
    const QString approval = approvalKey().value(valueNameOf(m_rack)).toString();
    return runKey().contains(valueNameOf(m_rack))
           && (approval.isEmpty() || approval.front().unicode() % 2 == 0);
}

void UserService::setUp(const Done &done)
{
    // rackctlw is rackctl without a console.
    const QString program =
        QDir::toNativeSeparators(QCoreApplication::applicationDirPath() + "/rackctlw.exe");
    const QString command = QString(R"("%1" serve --wait --rack "%2")")
                                .arg(program, QDir::toNativeSeparators(m_rack.named));
    if (command.size() > longestCommand) {
        done(Error{tr("Windows starts no command of more than %1 characters at log-in. Move "
                      "Rackpanel or the rack to a shorter path:\n%2")
                       .arg(QString::number(longestCommand), command)});
        return;
    }
    approvalKey().remove(valueNameOf(m_rack));
    QSettings key = runKey();
    key.setValue(valueNameOf(m_rack), command);
    key.sync();
    if (key.status() != QSettings::NoError) {
        done(Error{tr("Windows does not let you add a program to start at log-in. Ask an "
                      "administrator to have this run:\n%1")
                       .arg(command)});
    } else if (!QProcess::startDetached(program, QProcess::splitCommand(command).mid(1),
                                        QDir::homePath())) {
        key.remove(valueNameOf(m_rack));
        done(Error{tr("Cannot start %1. Unpack all of Rackpanel into one folder.").arg(program)});
    } else {
        done({});
    }
}

void UserService::tearDown(const Done &done)
{
    QSettings key = runKey();
    const QStringList command = QProcess::splitCommand(key.value(valueNameOf(m_rack)).toString());
    key.remove(valueNameOf(m_rack));
    key.sync();
    if (key.contains(valueNameOf(m_rack))) {
        done(Error{tr("Windows does not let you remove a program that starts at log-in. Ask an "
                      "administrator.")});
        return;
    }
    if (!command.isEmpty())
        win32::askToTerminate(command);
    done({});
}

} // namespace rackpanel
