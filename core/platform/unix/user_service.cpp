#include "core/platform/user_service.h"

#include "core/base/text.h"

#include <QCryptographicHash>
#include <QDir>
#include <QFileInfo>
#include <QProcess>
#include <QSaveFile>
#include <QStandardPaths>
#include <QTimer>

namespace rackpanel {
namespace {

constexpr QLatin1String packagedUnit("rackctl.service");

QString unitPath(const QString &name)
{
    return QStandardPaths::writableLocation(QStandardPaths::GenericConfigLocation)
           + "/systemd/user/" + name;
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

} // namespace

UserService::UserService(Rack rack, QString rackctl, QObject *parent)
    : QObject(parent), m_rack(std::move(rack)), m_rackctl(std::move(rackctl))
{
}

QString UserService::unitName() const
{
    const QByteArray digest =
        QCryptographicHash::hash(m_rack.file.toUtf8(), QCryptographicHash::Sha256).toHex().left(8);
    return "rackpanel-" + QString::fromLatin1(digest) + ".service";
}

QByteArray UserService::unitText() const
{
    // systemd expands variables in arguments, but not in the program's path.
    return QStringList{"# Made by Rackpanel: Rack > Keep Running in the Background.",
                       "[Unit]",
                       "Description=Rackpanel: "
                           + printable(m_rack.named).replace('%', "%%").replace('\\', '/'),
                       "",
                       "[Service]",
                       "ExecStart=" + quotedForSystemd(m_rackctl) + " serve --wait --rack "
                           + quotedForSystemd(m_rack.named).replace('$', "$$"),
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

bool UserService::usesPackagedUnit() const
{
    return m_rack.isDefault
           && QFileInfo(unitPath("default.target.wants/" + packagedUnit)).isSymLink();
}

bool UserService::isSetUp() const
{
    return QFileInfo::exists(unitPath(unitName())) || usesPackagedUnit();
}

void UserService::setUp(const Done &done)
{
    systemctl({"daemon-reload"}, [this, done](const Result<> &reached) {
        if (!reached) {
            done(Error{tr("There is no systemd user session here. Have this run at each start "
                          "instead:\n%1 serve --wait --rack %2")
                           .arg(quotedForShell(m_rackctl), quotedForShell(m_rack.named))});
            return;
        }
        const QString path = unitPath(unitName());
        QDir().mkpath(QFileInfo(path).path());
        if (QSaveFile file(path); !file.open(QIODevice::WriteOnly) || file.write(unitText()) < 0
                                  || !file.flush() || !file.commit()) {
            done(Error{tr("Cannot write %1: %2.").arg(path, file.errorString())});
            return;
        }
        // "enable" also reloads the unit files.
        systemctl({"enable", "--now", unitName()}, [path, done](const Result<> &started) {
            if (!started)
                QFile::remove(path);
            done(started);
        });
    });
}

void UserService::tearDown(const Done &done)
{
    const QString path = unitPath(unitName());
    QStringList arguments{"disable", "--now"};
    if (QFileInfo::exists(path))
        arguments << unitName();
    if (usesPackagedUnit())
        arguments << packagedUnit;
    systemctl(arguments, [path, done](const Result<> &stopped) {
        if (stopped)
            QFile::remove(path);
        done(stopped);
    });
}

void UserService::systemctl(const QStringList &arguments, const Done &done)
{
    auto *process = new QProcess(this);
    const auto end = [this, process, arguments, done](bool succeeded) {
        process->disconnect(this);
        process->deleteLater();
        const QString said = QString::fromUtf8(process->readAll()).simplified();
        done(succeeded ? Result<>()
                       : Error{tr("\"systemctl --user %1\" failed: %2")
                                   .arg(arguments.join(' '),
                                        said.isEmpty() ? process->errorString() : said)});
    };
    process->setProcessChannelMode(QProcess::MergedChannels);
    connect(process, &QProcess::errorOccurred, this, [end] { end(false); });
    connect(process, &QProcess::finished, this, [end](int status) { end(status == 0); });
    // A QProcess that is destroyed with its parent must not call back into the parent.
    connect(this, &QObject::destroyed, process, [process] { process->disconnect(); });
    QTimer::singleShot(std::chrono::seconds(30), process, &QProcess::kill);
    process->start("systemctl", QStringList{"--user"} + arguments);
}

} // namespace rackpanel
