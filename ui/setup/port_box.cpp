#include "ui/setup/port_box.h"

#include "core/base/text.h"
#include "core/link/ports.h"

namespace rackpanel::ui {

PortBox::PortBox(const QString &current, const QStringList &others)
{
    setObjectName("port");
    setEditable(true);
    setInsertPolicy(NoInsert);
    setCompleter(nullptr);
    setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
    lineEdit()->setPlaceholderText(Text::tr("Pick one, or type a path or tcp://HOST:PORT"));
    for (const PortInfo &info : availablePorts()) {
        const QString description = info.isK8090 ? Text::tr("K8090 relay card") : info.description;
        addItem(description.isEmpty() ? info.node : info.node + " – " + description, info.port);
    }
    for (const QString &port : others) {
        if (findData(port) < 0 && portKind(port) != PortKind::Simulated)
            addItem(port, port);
    }
    addItem(Text::tr("Simulated, no hardware"), QString(simulatedPort));
    setCurrentIndex(findData(current));
    if (currentIndex() < 0)
        setEditText(current);
}

QString PortBox::port() const
{
    const QString typed = currentText().trimmed();
    if (const int listed = findText(typed); listed >= 0)
        return itemData(listed).toString();
    // If the user typed a device node, store its stable name instead.
    for (int row = 0; row < count(); ++row) {
        if (const QString known = itemData(row).toString();
            !typed.isEmpty() && portKind(typed) == PortKind::Serial && resolvePort(known) == typed)
            return known;
    }
    return normalPort(typed);
}

} // namespace rackpanel::ui
