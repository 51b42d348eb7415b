#include "ui/sidebar/device_tree.h"

#include "core/base/text.h"
#include "core/link/ports.h"
#include "ui/controller/presence_style.h"
#include "ui/panels/device_menu.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/widgets/plain_text.h"

#include <QScrollBar>
#include <QScroller>

namespace rackpanel::ui {
namespace {

constexpr int idRole = Qt::UserRole;

bool hasSoughtText(const DeviceConfig &device, const WindowController &controller)
{
    QStringList texts{device.title(), device.id, device.model->name};
    for (const QMap<int, QString> &labels : device.labels)
        texts += labels.values();
    return std::ranges::any_of(
        texts, [&controller](const QString &text) { return controller.matchesFilter(text); });
}

} // namespace

DeviceTree::DeviceTree(WindowController &controller) : m_controller(controller)
{
    setAccessibleName(tr("Devices"));
    setHeaderHidden(true);
    setRootIsDecorated(false);
    setItemsExpandable(false);
    setIndentation(0);
    setIconSize({18, 18});
    QScroller::grabGesture(viewport());
    connect(this, &QTreeWidget::currentItemChanged, this, &DeviceTree::choiceChanged);
    connect(&controller.seat(), &Seat::configChanged, this, &DeviceTree::rebuild);
    connect(&controller.seat(), &Seat::devicesChanged, this,
            [this] { MisclickGuard::suspendClicks(this); });
    connect(&controller, &WindowController::modeChanged, this, &DeviceTree::rebuild);
    connect(&controller.seat(), &Seat::presenceChanged, this, &DeviceTree::showState);
    connect(&controller, &WindowController::filterChanged, this, [this] {
        setCurrentItem(topLevelItem(0));
        applyFilter();
    });
    rebuild();
}

void DeviceTree::rebuild()
{
    const QString selected = currentDevice();
    const QSize rowSize(0, byDensity(m_controller.density(), 24, 28, 42));
    const int scrolled = verticalScrollBar()->value();
    const int group = indexOfTopLevelItem(currentItem());
    QSignalBlocker quiet(this);
    clear();
    m_items.clear();
    auto *whole = new QTreeWidgetItem(this, {tr("Whole rack")});
    whole->setIcon(0, icon("rack"));
    whole->setSizeHint(0, rowSize);
    const QFont linkFont = scaled(font(), 0.85);
    QList<QTreeWidgetItem *> links;
    int simulated = 0;
    for (const LinkConfig &link : m_controller.config().links) {
        auto *linkItem = new QTreeWidgetItem({portKind(link.port) == PortKind::Simulated
                                                  ? tr("Simulated line %1").arg(++simulated)
                                                  : portTitle(link.port)});
        linkItem->setFont(0, linkFont);
        linkItem->setToolTip(0, toolTipText(link.port));
        linkItem->setSizeHint(0, {0, 26});
        linkItem->setTextAlignment(0, Qt::AlignLeft | Qt::AlignBottom);
        for (const DeviceConfig &device : link.devices) {
            auto *item = m_items[device.id] =
                new QTreeWidgetItem(linkItem, {printable(device.title())});
            item->setData(0, idRole, device.id);
            item->setSizeHint(0, rowSize);
            showState(device.id);
        }
        links << linkItem;
    }
    addTopLevelItems(links);
    expandAll();
    setCurrentItem(m_items.value(selected, links.value(group - 1, whole)));
    doItemsLayout();
    verticalScrollBar()->setValue(scrolled);
    quiet.unblock();
    applyFilter();
}

void DeviceTree::showState(const QString &id)
{
    QTreeWidgetItem *item = m_items.value(id);
    if (!item)
        return;
    const PresenceStyle look = styleOf(m_controller.state().device(id).presence);
    const QString text = tr("%1, %2").arg(item->text(0), look.text);
    item->setIcon(0, icon(look.icon, look.colour));
    item->setData(0, Qt::AccessibleTextRole, text);
    item->setToolTip(0, toolTipText(text));
}

void DeviceTree::applyFilter()
{
    for (const DeviceConfig *device : m_controller.config().devices())
        m_items[device->id]->setHidden(!m_controller.filter().isEmpty()
                                       && !hasSoughtText(*device, m_controller));
    for (int row = 1; row < topLevelItemCount(); ++row) {
        QTreeWidgetItem *link = topLevelItem(row);
        bool empty = true;
        for (int child = 0; child < link->childCount(); ++child)
            empty &= link->child(child)->isHidden();
        link->setHidden(empty);
    }
    emit choiceChanged();
}

QStringList DeviceTree::chosen() const
{
    const QTreeWidgetItem *current = currentItem();
    QStringList ids;
    for (const auto &[id, item] : m_items.asKeyValueRange()) {
        if (!item->isHidden()
            && (!current || current == topLevelItem(0) || current == item
                || current == item->parent()))
            ids << id;
    }
    return ids;
}

QString DeviceTree::currentDevice() const
{
    return currentItem() ? currentItem()->data(0, idRole).toString() : QString();
}

void DeviceTree::contextMenuEvent(QContextMenuEvent *event)
{
    popUpMenu(this, event->globalPos(),
              [this](QMenu &menu) { fillDeviceMenu(menu, m_controller, currentDevice(), this); });
}

} // namespace rackpanel::ui
