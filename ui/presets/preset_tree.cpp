#include "ui/presets/preset_tree.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "core/protocol/switcher_codec.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"

#include <QHeaderView>
#include <QStyledItemDelegate>

namespace rackpanel::ui {
namespace {

constexpr int valueColumn = 1;

QTreeWidgetItem *createGroup(const QString &text)
{
    auto *group = new QTreeWidgetItem({printable(text)});
    group->setFlags(group->flags() | Qt::ItemIsAutoTristate);
    group->setCheckState(0, Qt::Unchecked);
    return group;
}

QList<Action> choicesFor(const Change &change, const Model &model)
{
    QList<Action> choices;
    if (change.as<Route>()) {
        for (int input = 1; input <= model.inputs; ++input)
            choices << Route{input};
        if (model.hasOff())
            choices << Route{offInput};
    } else if (change.as<StoreButtonMode>()) {
        for (const ButtonMode mode : allButtonModes)
            choices << StoreButtonMode{mode};
    } else if (change.as<StoreDelay>()) {
        choices << StoreDelay{5s} << StoreDelay{30s} << StoreDelay{5min};
    } else {
        choices << SwitchRelay{true} << SwitchRelay{false} << StartTimer{} << StartTimer{500ms}
                << StartTimer{30s} << StartTimer{5min};
    }
    if (!choices.contains(change.action))
        choices << change.action;
    return choices;
}

} // namespace

class PresetTree::Item final : public QTreeWidgetItem
{
public:
    /// Until it has a value, `sort` says only what kind of value it takes.
    Item(QTreeWidgetItem *group, DeviceConfig config, Change sort)
        : QTreeWidgetItem(group), device(std::move(config)), change(std::move(sort))
    {
        setText(0, printable(subjectText(change, device)));
        setToolTip(0, toolTipText(text(0)));
        setText(valueColumn, PresetTree::tr("unknown"));
        setFlags(flags() | Qt::ItemIsEditable);
    }

    void setValue(const Action &action, bool ticked)
    {
        change.action = action;
        hasValue = true;
        setText(valueColumn, printable(valueText(action, device)));
        setToolTip(valueColumn, toolTipText(text(valueColumn)));
        setCheckState(0, ticked ? Qt::Checked : Qt::Unchecked);
    }

    const DeviceConfig device;
    Change change;
    bool hasValue = false;
};

class PresetTree::ValueDelegate final : public QStyledItemDelegate
{
public:
    explicit ValueDelegate(PresetTree &tree) : QStyledItemDelegate(&tree), m_tree(tree) {}

    QWidget *createEditor(QWidget *parent, const QStyleOptionViewItem &,
                          const QModelIndex &index) const override
    {
        const Item *item = itemAt(index);
        if (!item || index.column() != valueColumn || !item->device.model)
            return nullptr;
        auto *box = new ComboBox(parent);
        // Only time values can be typed.
        box->setEditable(!item->change.as<Route>() && !item->change.as<StoreButtonMode>());
        box->setInsertPolicy(QComboBox::NoInsert);
        for (const Action &choice : choicesFor(item->change, *item->device.model))
            box->addItem(valueText(choice, item->device));
        box->setCurrentIndex(
            item->hasValue ? box->findText(valueText(item->change.action, item->device)) : -1);
        connect(box, &QComboBox::activated, &m_tree, [this, box] { m_tree.commitData(box); });
        return box;
    }

    void setEditorData(QWidget *, const QModelIndex &) const override {}

    void setModelData(QWidget *editor, QAbstractItemModel *,
                      const QModelIndex &index) const override
    {
        Item *item = itemAt(index);
        const QString text = qobject_cast<QComboBox *>(editor)->currentText().trimmed();
        if (text.isEmpty() || text == item->text(valueColumn))
            return;
        for (const Action &choice : choicesFor(item->change, *item->device.model)) {
            if (sameName(valueText(choice, item->device), text)) {
                item->setValue(choice, true);
                return;
            }
        }
        // Accept both "on for 2m" and "2m".
        const QString prefix = valueText(StartTimer{1s}, item->device).remove(formatFineTime(1s));
        const QString typed =
            text.startsWith(prefix, Qt::CaseInsensitive) ? text.sliced(prefix.size()) : text;
        const Result<std::chrono::seconds> delay = readDelay(typed);
        const Result<std::chrono::milliseconds> time = readTimerTime(typed);
        const bool isDelay = item->change.as<StoreDelay>();
        if (isDelay ? !delay : !time)
            m_tree.m_dialog.showError(isDelay ? delay.error().text : time.error().text);
        else
            item->setValue(isDelay ? Action(StoreDelay{*delay}) : Action(StartTimer{*time}), true);
    }

private:
    Item *itemAt(const QModelIndex &index) const
    {
        return dynamic_cast<Item *>(m_tree.itemFromIndex(index));
    }

    PresetTree &m_tree;
};

PresetTree::PresetTree(const RackState &rack, const QList<PresetPart> &parts, Dialog &dialog)
    : m_rack(rack), m_dialog(dialog)
{
    setAccessibleName(tr("What the preset sets"));
    setHeaderLabels({tr("Set"), tr("To")});
    header()->resizeSection(0, 16 * fontMetrics().height());
    setUniformRowHeights(true);
    setEditTriggers(NoEditTriggers);
    setItemDelegate(new ValueDelegate(*this));
    connect(this, &QTreeWidget::itemClicked, this, [this](QTreeWidgetItem *item, int column) {
        if (column == valueColumn && item->flags().testFlag(Qt::ItemIsEditable))
            editItem(item, column);
    });

    QMap<QString, QList<Change>> given;
    for (const PresetPart &part : parts) {
        const DeviceConfig *device = rack.config.device(part.device);
        given[device ? device->id : part.device] = toChanges(part);
    }
    QList<QTreeWidgetItem *> groups;
    for (const DeviceConfig *device : rack.config.devices()) {
        groups << createGroup(device->title());
        addItems(groups.last(), *device,
                 device->model->isSwitcher() ? Action(Route{}) : Action(SwitchRelay{}),
                 given[device->id]);
        if (device->model->isSwitcher())
            continue;
        groups << createGroup(tr("%1: delays and button modes").arg(device->title()));
        addItems(groups.last(), *device, StoreDelay{}, given[device->id]);
        addItems(groups.last(), *device, StoreButtonMode{}, given[device->id]);
    }
    // The remaining changes do not fit this rack. They stay in the file until they are unticked.
    for (const auto &[id, strays] : given.asKeyValueRange()) {
        if (!strays.isEmpty())
            groups << createGroup(tr("%1: not in this rack").arg(id));
        for (const Change &change : std::as_const(strays)) {
            m_items << new Item(groups.last(), {.id = id}, change);
            m_items.last()->setValue(change.action, true);
        }
    }
    for (QTreeWidgetItem *group : std::as_const(groups))
        sumUp(group);
    addTopLevelItems(groups);
    if (groups.size() <= 2)
        expandAll();
    connect(this, &QTreeWidget::itemChanged, this, [this](QTreeWidgetItem *item) {
        m_dialog.noteEdit();
        if (item->parent())
            sumUp(item->parent());
    });
}

void PresetTree::sumUp(QTreeWidgetItem *group)
{
    QStringList values;
    QHash<QString, QList<ChannelId>> channels;
    for (int row = 0; row < group->childCount(); ++row) {
        const auto *item = static_cast<const Item *>(group->child(row));
        if (item->checkState(0) != Qt::Checked)
            continue;
        values << item->text(valueColumn);
        channels[values.last()] << item->change.channelId();
    }
    values.removeDuplicates();
    const QStringList parts = textsOf(values, [&](const QString &value) {
        return printable(namesText(channels[value], m_rack.config)) + ": " + value;
    });
    group->setText(valueColumn, parts.isEmpty() ? tr("nothing") : parts.join("; "));
    group->setToolTip(valueColumn, toolTipText(parts.join('\n')));
}

void PresetTree::addItems(QTreeWidgetItem *group, const DeviceConfig &device, const Action &sort,
                          QList<Change> &given)
{
    for (const Change &slot :
         changesFor(device.id, ChannelSet::upTo(device.model->channels()), sort)) {
        m_items << new Item(group, device, slot);
        const auto mine = std::ranges::find_if(given, [&slot](const Change &change) {
            return change.number == slot.number
                   && (change.action.index() == slot.action.index()
                       || (change.as<StartTimer>() && slot.as<SwitchRelay>()));
        });
        if (mine != given.end()) {
            m_items.last()->setValue(mine->action, true);
            given.erase(mine);
        } else if (const std::optional<Action> now = valueToSave(slot, m_rack);
                   now && checkChange({slot.device, slot.number, *now}, device)) {
            m_items.last()->setValue(*now, false);
        }
    }
}

Result<> PresetTree::applyTo(QList<PresetPart> &parts) const
{
    QList<Change> changes;
    for (const Item *item : m_items) {
        if (item->hasValue && item->checkState(0) == Qt::Checked)
            changes << item->change;
    }
    const QList<PresetPart> ticked = toParts(changes);
    if (ticked.isEmpty())
        return Error{tr("Tick at least one output or relay whose value is known.")};
    replaceParts(parts, ticked);
    return {};
}

void PresetTree::keyPressEvent(QKeyEvent *event)
{
    if (event->key() == Qt::Key_F2 && currentItem()
        && currentItem()->flags().testFlag(Qt::ItemIsEditable))
        editItem(currentItem(), valueColumn);
    else
        QTreeWidget::keyPressEvent(event);
}

} // namespace rackpanel::ui
