#include "core/platform/port_names.h"
#include "core/base/text.h"
#include "core/platform/windows/win32.h"

#include <QRegularExpression>
#include <QTimer>
#include <QWinEventNotifier>

#include <array>

namespace rackpanel {

namespace {

bool isPlugged(const QString &node)
{
    std::array<wchar_t, 1024> target{};
    return QueryDosDeviceW(node.toStdWString().c_str(), target.data(), target.size()) != 0;
}

} // namespace

QString resolvePort(const QString &port)
{
    static const QRegularExpression com(R"(^(?:[\\/]{2}\.[\\/])?COM ?0*(\d+):?$)",
                                        QRegularExpression::CaseInsensitiveOption);
    const QRegularExpressionMatch match = com.match(port);
    return match.hasMatch() ? "COM" + match.captured(1) : port;
}

// Windows keeps a number for each adapter, by its serial number or else by its USB socket. So a
// port's name survives replugging, and is never shared.

QString stablePortName(const QString &node, bool, const QString &)
{
    return resolvePort(node);
}

Result<> checkUnambiguous(const QString &, const std::function<QList<PortInfo>()> &)
{
    return {};
}

void watchPorts(QObject *context, const std::function<void()> &handler)
{
    // Drivers list their ports in SERIALCOMM below this key, once there is a port.
    HKEY opened = nullptr;
    if (RegOpenKeyExW(HKEY_LOCAL_MACHINE, LR"(HARDWARE\DEVICEMAP)", 0, KEY_NOTIFY, &opened)
        != ERROR_SUCCESS)
        return;
    const std::shared_ptr<HKEY__> key(opened, RegCloseKey);
    const std::shared_ptr<void> changed = win32::createEvent();
    const auto arm = [key, changed] {
        RegNotifyChangeKeyValue(key.get(), TRUE,
                                REG_NOTIFY_CHANGE_NAME | REG_NOTIFY_CHANGE_LAST_SET, changed.get(),
                                TRUE);
    };
    // The notifier owns this connection, so that it stops waiting before the handles are closed.
    auto *notifier = new QWinEventNotifier(changed.get(), context);
    QObject::connect(notifier, &QWinEventNotifier::activated, notifier, [arm, context, handler] {
        arm();
        // The device's description is ready a moment after its port.
        QTimer::singleShot(500, context, handler);
    });
    arm();
}

QString explainOpenFailure(const QString &port, bool denied, const QString &systemText)
{
    const QString node = resolvePort(port);
    if (node.contains('/') || node.startsWith("tty"))
        return Text::tr("%1 is a name that Linux gives to ports. Choose this device's port anew: "
                        "here they have names like COM3, and \"rackctl ports\" lists them.")
            .arg(port);
    if (node.contains('.') && !node.contains('\\'))
        return Text::tr("Port %1 does not exist. If that is a serial server, add its TCP port, as "
                        "in %1:4001.")
            .arg(port);
    // Windows gives one error for a port that is busy and for one that is forbidden.
    if (denied)
        return Text::tr("Port %1 is in use by another program. Close that program. If there is "
                        "none, ask an administrator whether a policy forbids the port.")
            .arg(port);
    if (!isPlugged(node))
        return Text::tr(
                   "Port %1 does not exist. Plug the adapter in, or choose another port. Device "
                   "Manager lists them under Ports (COM & LPT).")
            .arg(port);
    return Text::tr("Port %1 cannot be opened (%2). Check its driver in Device Manager.")
        .arg(port, systemText);
}

} // namespace rackpanel
