#include "core/platform/port_names.h"
#include "core/base/text.h"

#include <QDir>
#include <QFileSystemWatcher>
#include <QRegularExpression>
#include <QTimer>

namespace rackpanel {

QString resolvePort(const QString &port)
{
    const bool isPath = port.startsWith('/') || port.startsWith("./") || port.startsWith("../");
    // A bare name is looked for in /dev first, as QSerialPort does.
    const bool inDev = !isPath && (QFileInfo::exists("/dev/" + port) || !QFileInfo::exists(port));
    const QFileInfo file(inDev ? "/dev/" + port : port);
    return file.exists() ? file.canonicalFilePath() : file.absoluteFilePath();
}

QString stablePortName(const QString &node, bool mayHaveTwin, const QString &serialFolder)
{
    const QString target = resolvePort(node);
    for (const QString &kind :
         mayHaveTwin ? QStringList{"by-path"} : QStringList{"by-id", "by-path"}) {
        const QFileInfoList links =
            QDir(serialFolder + '/' + kind).entryInfoList(QDir::System | QDir::Files, QDir::Name);
        for (const QFileInfo &link : links) {
            if (link.canonicalFilePath() == target)
                return link.filePath();
        }
    }
    return node;
}

Result<> checkUnambiguous(const QString &port, const std::function<QList<PortInfo>()> &plugged)
{
    const QDir folder = QFileInfo(port).dir();
    if (folder.dirName() != "by-id" || !QFileInfo::exists(port))
        return {};
    const QList<PortInfo> ports = plugged();
    const auto own = std::ranges::find(ports, resolvePort(port), &PortInfo::node);
    if (own == ports.end())
        return {};
    QStringList named;
    for (const QFileInfo &link : folder.entryInfoList(QDir::System | QDir::Files))
        named << link.canonicalFilePath();
    QStringList choices{own->port};
    for (const PortInfo &other : ports) {
        // Each port of a multi-port adapter has a by-id name. Identical adapters share one.
        if (other.identity == own->identity && !named.contains(other.node))
            choices << other.port;
    }
    if (choices.size() == 1)
        return {};
    return Error{Text::tr("The name %1 fits %2 identical adapters, so it may lead to the wrong "
                          "device. Give the link the name of its USB socket instead: %3.")
                     .arg(port, num(choices.size()), choices.join(Text::tr(" or ")))};
}

void watchPorts(QObject *context, const std::function<void()> &handler)
{
    // One adapter makes several changes.
    auto *settle = new QTimer(context);
    settle->setSingleShot(true);
    settle->setInterval(100);
    settle->callOnTimeout(context, handler);
    QObject::connect(new QFileSystemWatcher({"/dev"}, context),
                     &QFileSystemWatcher::directoryChanged, settle, qOverload<>(&QTimer::start));
}

QString explainOpenFailure(const QString &port, bool denied, const QString &systemText)
{
    const QFileInfo file(resolvePort(port));
    static const QRegularExpression windowsPort(R"(^(?:\\\\\.\\)?COM ?\d+:?$)",
                                                QRegularExpression::CaseInsensitiveOption);
    if (!file.exists() && port.contains(windowsPort))
        return Text::tr("%1 is a name that Windows gives to ports. Here they have names like "
                        "/dev/ttyUSB0, and \"rackctl ports\" lists them.")
            .arg(port);
    if (!file.exists() && port.contains('.') && !port.contains('/'))
        return Text::tr("Port %1 does not exist. If that is a serial server, add its TCP port, as "
                        "in %1:4001.")
            .arg(port);
    if (!file.exists())
        return Text::tr("Port %1 does not exist. Plug the adapter in, or choose another port.")
            .arg(port);
    if (file.isFile() || file.isDir())
        return Text::tr("%1 is not a serial port. Choose another port.").arg(port);
    if (!file.isReadable() || !file.isWritable()) {
        const QString group = file.groupId() == 0 ? "dialout" : file.group();
        return Text::tr("You have no permission to use port %1. Run \"sudo usermod -aG %2 $USER\", "
                        "then log in again.")
            .arg(port, group);
    }
    if (denied)
        return Text::tr("Port %1 is in use by another program. Close that program; ModemManager "
                        "can also hold a new port for ten seconds.")
            .arg(port);
    return Text::tr("Port %1 cannot be opened: %2. Check that it is a serial port.")
        .arg(port, systemText);
}

} // namespace rackpanel
