#include "ui/setup/hub_dialog.h"

#include "core/base/text.h"
#include "core/config/hub_map.h"
#include "core/config/videohub_config.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QListWidget>
#include <QRegularExpression>
#include <QTabWidget>
#include <QTreeWidget>

namespace rackpanel::ui {

HubDialog::HubDialog(WindowController &controller, QWidget *parent)
    : ServiceDialog(tr("Videohub Server"), ServiceState::Kind::Videohub, controller, parent),
      m_enabled(new QCheckBox(tr("&Serve the switchers as a Blackmagic Videohub"))),
      m_listen(createLineEdit("listen", controller.config().videohub.listen)),
      m_allow(createLineEdit("allow", controller.config().videohub.allow.join(", "),
                             tr("For example: 192.168.1.0/24"))),
      m_devices(new QListWidget),
      m_inputs(createTable(tr("The hub's inputs"), {tr("No."), tr("Label"), tr("Is")})),
      m_outputs(createTable(tr("The hub's outputs"), {tr("No."), tr("Label"), tr("Is")})),
      m_clients(new QListWidget)
{
    auto *columns = new QHBoxLayout;
    columns->setSpacing(16);
    columns->addLayout(createSettings(), 1);
    columns->addWidget(createPages(), 1);
    setSettings(columns);
    connect(m_devices, &QListWidget::itemChanged, this, &HubDialog::showNumbering);
    connect(&controller.seat(), &Seat::configChanged, this, &HubDialog::showNumbering);
    showNumbering();
    m_applied = entered();
    resize(860, 520);
    setManualPage("videohub.md");
}

QLayout *HubDialog::createSettings()
{
    const VideohubConfig &hub = controller().config().videohub;
    m_enabled->setChecked(hub.enabled);
    m_devices->setObjectName("switchers");
    m_devices->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    m_devices->setMinimumHeight(60);
    // List the switchers already served first, so that ticking another renumbers nothing.
    QStringList ids = hub.devices;
    for (const DeviceConfig *device : controller().config().devices()) {
        if (device->model->isSwitcher() && !ids.contains(device->id))
            ids << device->id;
    }
    for (const QString &id : std::as_const(ids)) {
        auto *item = new QListWidgetItem(controller().config().device(id)->title(), m_devices);
        item->setData(Qt::UserRole, id);
        item->setCheckState(hub.devices.isEmpty() || hub.devices.contains(id) ? Qt::Checked
                                                                              : Qt::Unchecked);
    }
    auto *form = new QFormLayout;
    form->addRow(m_enabled);
    form->addRow(tr("&Listen on"), m_listen);
    form->addRow(tr("All&ow"), m_allow);
    form->addRow(
        new PlainLabel(tr("The protocol has no login: whoever can connect can switch. So 127.0.0.1 "
                          "serves this computer only, and any other address needs a list of the "
                          "addresses or subnets to allow. Relays are never served."),
                       &Theme::muted));
    form->addRow(tr("S&witchers"), m_devices);
    form->addRow(new PlainLabel(tr("In Bitfocus Companion, add a Blackmagic Videohub connection "
                                   "and give it this computer's address (127.0.0.1 if Companion "
                                   "runs here). Companion always uses port 9990."),
                                &Theme::muted));
    return form;
}

QWidget *HubDialog::createPages()
{
    m_inputs->setObjectName("inputs");
    m_clients->setObjectName("clients");
    m_clients->setAccessibleName(tr("Connected clients"));
    auto *pages = new QTabWidget;
    pages->addTab(m_inputs, tr("Inputs"));
    pages->addTab(m_outputs, tr("Outputs"));
    pages->addTab(m_clients, tr("Clients"));
    return pages;
}

QStringList HubDialog::chosenDevices() const
{
    QStringList ids;
    for (int row = 0; row < m_devices->count(); ++row) {
        const QString id = m_devices->item(row)->data(Qt::UserRole).toString();
        if (m_devices->item(row)->checkState() == Qt::Checked && controller().config().device(id))
            ids << id;
    }
    return ids;
}

void HubDialog::showNumbering()
{
    const HubMap map(controller().config(), chosenDevices());
    for (const auto &[table, kind] :
         {std::pair(m_inputs, LabelKind::Input), std::pair(m_outputs, LabelKind::Output)}) {
        table->clear();
        // Control software counts from 1, though the protocol counts from 0.
        int shown = 0;
        for (const HubMap::Port &port : kind == LabelKind::Input ? map.inputs() : map.outputs()) {
            const QString what = port.number == HubMap::unknownInput
                                     ? tr("not known")
                                     : DeviceConfig().mention(kind, port.number);
            table->addTopLevelItem(new QTreeWidgetItem(
                {num(++shown), QString::fromUtf8(port.label),
                 controller().config().device(port.device)->title() + ", " + what}));
        }
    }
}

QString HubDialog::showState(const ServiceState &state)
{
    m_clients->clear();
    m_clients->addItems(state.clients);
    return state.port ? tr("Listening on port %1. Clients connected: %2.")
                            .arg(num(*state.port), num(m_clients->count()))
                      : tr("The server is off.");
}

VideohubConfig HubDialog::entered() const
{
    static const QRegularExpression separators(R"([\s,;]+)");
    return {.enabled = m_enabled->isChecked(),
            .listen = m_listen->text().trimmed(),
            .devices = chosenDevices(),
            .allow = m_allow->text().split(separators, Qt::SkipEmptyParts)};
}

void HubDialog::apply()
{
    const VideohubConfig now = entered();
    const auto change = [now, old = m_applied](RackConfig &config) -> Result<> {
        VideohubConfig &hub = config.videohub;
        takeIfEdited(hub.enabled, old.enabled, now.enabled);
        takeIfEdited(hub.listen, old.listen, now.listen);
        takeIfEdited(hub.allow, old.allow, now.allow);
        if (hub.devices.isEmpty() || now.devices != old.devices)
            hub.devices = now.devices;
        if (hub.enabled && hub.devices.isEmpty())
            return Error{tr("Tick at least one switcher.")};
        const Result<HubAccess> access = HubAccess::from(hub);
        return access || !hub.enabled ? Result<>() : access.error();
    };
    saveSettings(ofRack(change), [this, now] { m_applied = now; });
}

} // namespace rackpanel::ui
