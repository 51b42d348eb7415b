#include "core/platform/user_service.h"
#include "core/base/text.h"
#include "core/platform/file_system.h"
#include "core/platform/port_names.h"

#include <QCoreApplication>
#include <QCryptographicHash>
#include <QDir>
#include <QFileInfo>
#include <QProcess>
#include <QSaveFile>
#include <QStandardPaths>
#include <QTimer>

#include <grp.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

namespace rackpanel {
namespace {

constexpr QLatin1String packagedUnit("rackctl.service");

QString unitPath(const QString &name)
{
    return userConfigFolder() + "/systemd/user/" + name;
}

QString quotedForSystemd(QString word)
{
    word.replace('\\', R"(\\)").replace('"', R"(\")").replace('\n', R"(\n)").replace('\r', R"(\r)");
    return '"' + word.replace('%', "%%") + '"';
}

QString quotedForShell(QString word)
{
    return '\'' + word.replace('\'', R"('\'')") + '\'';
}

/// Prefers the rackctl beside this program, so that both are of the same version.
QString rackctlPath()
{
    const QString beside = QCoreApplication::applicationDirPath() + "/rackctl";
    return QFileInfo::exists(beside) ? beside : QStandardPaths::findExecutable("rackctl");
}

QString unitNameOf(const UserService::Rack &rack)
{
    const QByteArray digest =
        QCryptographicHash::hash(rack.file.toUtf8(), QCryptographicHash::Sha256).toHex().left(8);
    return "rackpanel-" + QString::fromLatin1(digest) + ".service";
}

/// systemd does not know a shell's variables. The service must use the window's keys and alerts.
QString environmentLine(const QString &variable, const QString &folder)
{
    return "Environment=" + quotedForSystemd(variable + '=' + folder);
}

QByteArray unitTextOf(const UserService::Rack &rack)
{
    // systemd expands variables in arguments, but not in the program's path.
    return QStringList{"# Made by Rackpanel: Rack > Keep Running in the Background.",
                       "[Unit]",
                       "Description=Rackpanel: "
                           + printable(rack.named).replace('%', "%%").replace('\\', '/'),
                       "",
                       "[Service]",
                       "ExecStart=" + quotedForSystemd(rackctlPath()) + " serve --wait --rack "
                           + quotedForSystemd(rack.named).replace('$', "$$"),
                       environmentLine("XDG_CONFIG_HOME", userConfigFolder()),
                       environmentLine("XDG_DATA_HOME", userDataFolder()),
                       "Restart=on-failure",
                       "RestartSec=5",
                       "RestartPreventExitStatus=2",
                       "",
                       "[Install]",
                       "WantedBy=default.target",
                       ""}
        .join('\n')
        .toUtf8();
}

/// Whether the unit that comes with the package is enabled, and is for this rack.
bool usesPackagedUnit(const UserService::Rack &rack)
{
    return rack.isDefault
           && QFileInfo(unitPath("default.target.wants/" + packagedUnit)).isSymLink();
}

/// `done` gets whether it has succeeded, and what it has said.
void runTool(QObject *context, const QString &program, const QStringList &arguments,
             const std::function<void(bool, const QString &)> &done)
{
    auto *process = new QProcess(context);
    const auto end = [context, process, done](bool succeeded) {
        process->disconnect(context);
        process->deleteLater();
        const QString said = QString::fromUtf8(process->readAll()).simplified();
        done(succeeded, said.isEmpty() ? process->errorString() : said);
    };
    process->setProcessChannelMode(QProcess::MergedChannels);
    QObject::connect(process, &QProcess::errorOccurred, context, [end] { end(false); });
    QObject::connect(process, &QProcess::finished, context,
                     [end](int status) { end(status == 0); });
    // A QProcess that is destroyed with its parent must not call back into the parent.
    QObject::connect(context, &QObject::destroyed, process, [process] { process->disconnect(); });
    QTimer::singleShot(std::chrono::seconds(30), process, &QProcess::kill);
    process->start(program, arguments);
}

void systemctl(QObject *context, const QStringList &arguments, const UserService::Done &done)
{
    runTool(context, "systemctl", QStringList{"--user"} + arguments,
            [arguments, done](bool succeeded, const QString &said) {
                done(succeeded ? Result<>()
                               : Error{Text::tr("\"systemctl --user %1\" failed: %2")
                                           .arg(arguments.join(' '), said)});
            });
}

/// udev lends a port to whoever sits at the computer, and takes it back when they log out.
bool needsLogin(const QString &port)
{
    struct stat node = {};
    const passwd *user = ::getpwuid(::getuid());
    if (!user || ::stat(QFile::encodeName(resolvePort(port)), &node) != 0 || user->pw_uid == 0
        || node.st_uid == user->pw_uid || (node.st_mode & S_IWOTH) != 0)
        return false;
    std::array<gid_t, 256> groups{};
    int count = groups.size();
    return ::getgrouplist(user->pw_name, user->pw_gid, groups.data(), &count) >= 0
           && std::count(groups.begin(), groups.begin() + count, node.st_gid) == 0;
}

} // namespace

void UserService::findGaps(const QStringList &ports,
                           const std::function<void(const QStringList &)> &done)
{
    QStringList gaps;
    for (const QString &port : ports) {
        if (const QFileInfo node(resolvePort(port)); needsLogin(port))
            gaps << tr("It cannot open %1 while you are logged out. Run \"sudo usermod -aG %2 "
                       "$USER\", and restart the computer.")
                        .arg(port, node.groupId() == 0 ? "dialout" : node.group());
    }
    runTool(this, "loginctl", {"show-user", num(::getuid()), "--property=Linger"},
            [gaps, done](bool, const QString &said) {
                done(said.endsWith("yes")
                         ? gaps
                         : gaps
                               + QStringList{tr("It ends when you log out. To keep it "
                                                "running, use \"loginctl enable-linger\".")});
            });
}

bool UserService::isSetUp() const
{
    return QFileInfo::exists(unitPath(unitNameOf(m_rack))) || usesPackagedUnit(m_rack);
}

void UserService::setUp(const Done &done)
{
    systemctl(this, {"daemon-reload"}, [this, done](const Result<> &reached) {
        if (!reached) {
            done(Error{tr("There is no systemd user session here. Have this run at each start "
                          "instead:\n%1 serve --wait --rack %2")
                           .arg(quotedForShell(rackctlPath()), quotedForShell(m_rack.named))});
            return;
        }
        const QString path = unitPath(unitNameOf(m_rack));
        QDir().mkpath(QFileInfo(path).path());
        if (QSaveFile file(path); !file.open(QIODevice::WriteOnly)
                                  || file.write(unitTextOf(m_rack)) < 0 || !file.flush()
                                  || !file.commit()) {
            done(Error{tr("Cannot write %1: %2.").arg(path, file.errorString())});
            return;
        }
        // "enable" also reloads the unit files.
        systemctl(this, {"enable", "--now", unitNameOf(m_rack)},
                  [path, done](const Result<> &started) {
                      if (!started)
                          QFile::remove(path);
                      done(started);
                  });
    });
}

void UserService::tearDown(const Done &done)
{
    const QString path = unitPath(unitNameOf(m_rack));
    QStringList arguments{"disable", "--now"};
    if (QFileInfo::exists(path))
        arguments << unitNameOf(m_rack);
    if (usesPackagedUnit(m_rack))
        arguments << packagedUnit;
    systemctl(this, arguments, [path, done](const Result<> &stopped) {
        if (stopped)
            QFile::remove(path);
        done(stopped);
    });
}

} // namespace rackpanel
