#include "ui/setup/device_dialog.h"

#include "core/base/text.h"
#include "core/link/ports.h"
#include "core/protocol/model_keys.h"
#include "ui/setup/detect_dialog.h"
#include "ui/setup/dip_switches.h"
#include "ui/setup/model_fields.h"
#include "ui/setup/new_devices.h"
#include "ui/widgets/plain_text.h"
#include "ui/widgets/read_field.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QPushButton>

namespace rackpanel::ui {

DeviceDialog::DeviceDialog(WindowController &controller, const DeviceConfig &device,
                           QWidget *parent, const QString &port)
    : EditDialog(device.id.isEmpty() ? tr("Add Device") : tr("Edit %1").arg(device.title()),
                 controller, parent),
      m_opened(device),
      m_form(new QFormLayout),
      m_name(createLineEdit("name", device.name, tr("For example: Main hall"))),
      m_port(new PortBox(
          device.id.isEmpty()
              ? port
              : controller.config().links.value(controller.config().linkOf(device.id)).port,
          textsOf(controller.config().links, &LinkConfig::port))),
      m_wholeCable(new QCheckBox(tr("The other devices on this &cable move along"))),
      m_speed(new ComboBox),
      m_follows(new ComboBox),
      m_detect(plainButton(tr("&Detect"), [this] { detect(); })),
      m_line(new PlainLabel({}, &Theme::muted)),
      m_dips(new DipSwitches),
      m_dipNote(new PlainLabel({}, &Theme::muted))
{
    auto *portRow = new QHBoxLayout;
    portRow->addWidget(m_port, 1);
    portRow->addWidget(m_detect);
    auto *portLabel = new QLabel(tr("&Port"));
    portLabel->setBuddy(m_port);
    m_form->addRow(portLabel, portRow);
    m_form->addRow(QString(), m_wholeCable);
    m_wholeCable->setChecked(true);
    const LinkConfig link = controller.config().links.value(controller.config().linkOf(device.id));
    m_form->setRowVisible(m_wholeCable, link.devices.size() > 1);
    // Do not offer to turn a switcher into a card or back, which would lose labels and locks.
    m_model = new ModelFields(*m_form, device.model, [&device](const Model &row) {
        return device.id.isEmpty() || row.isSwitcher() == device.model->isSwitcher();
    });
    m_speed->setObjectName("baud");
    m_speed->addItem(QString(), 0);
    for (const int choice : baudChoices())
        m_speed->addItem(tr("%1 baud").arg(choice), choice);
    m_machine = new ReadField(
        "machine", num(device.machine), [this](const QString &text) -> Result<QString> {
            const Result<int> machine = readMachine(text);
            if (!machine)
                return machine.error();
            return tr("%1 of %2").arg(num(*machine), num(m_model->draft().format().machines));
        });
    m_follows->setObjectName("follows");
    m_follows->setToolTip(
        tr("It then makes every route of that switcher too, as audio follows video."));
    m_follows->addItem(tr("Nothing"), QString());
    for (const DeviceConfig *other : controller.config().devices()) {
        if (other->model->isSwitcher() && other->id != m_opened.id)
            m_follows->addItem(printable(other->title()), other->id);
    }
    m_follows->setCurrentIndex(std::max(0, m_follows->findData(device.follows)));
    m_openedPort = this->port();
    showLinksSpeed();

    m_form->addRow(tr("Machine n&umber"), m_machine);
    m_form->addRow(tr("&Name"), m_name);
    m_form->addRow(tr("&Follows"), m_follows);
    m_form->addRow(tr("Sp&eed"), m_speed);
    m_form->addRow(tr("Line"), m_line);
    m_form->addRow(tr("DIP switches"), m_dips);
    m_form->addRow(QString(), m_dipNote);
    body().addLayout(m_form);
    body().addStretch();
    m_accept = addVerb(m_opened.id.isEmpty() ? tr("Add") : tr("Save"));
    connect(m_accept, &QPushButton::clicked, this, [this] {
        const Result<NewDevice> now = entered();
        if (now && m_opened.id.isEmpty())
            addNewDevices(*this, {*now});
        else if (now && !isSaving())
            save(ofRack(editOf(*now)), [this](const Saved &) { accept(); });
    });
    connect(m_wholeCable, &QCheckBox::toggled, this, &DeviceDialog::refresh);

    connect(m_model, &ModelFields::changed, this, &DeviceDialog::refresh);
    connect(m_speed, &QComboBox::currentIndexChanged, this, &DeviceDialog::refresh);
    connect(m_port, &QComboBox::currentTextChanged, this, &DeviceDialog::showLinksSpeed);
    connect(m_follows, &QComboBox::currentIndexChanged, this, &DeviceDialog::refresh);
    connect(m_port, &QComboBox::currentTextChanged, this, &DeviceDialog::refresh);
    connect(&m_machine->edit(), &QLineEdit::textChanged, this, &DeviceDialog::refresh);
    refresh();
    m_port->setFocus();
    resize(560, 360);
    setManualPage("setup.md#adding-a-device");
}

std::optional<int> DeviceDialog::baud() const
{
    const int chosen = m_speed->currentData().toInt();
    return chosen > 0 ? std::optional(chosen) : std::nullopt;
}

void DeviceDialog::showLinksSpeed()
{
    for (const LinkConfig &link : controller().config().links) {
        if (samePort(link.port, port()))
            m_speed->setCurrentIndex(m_speed->findData((m_linksBaud = link.baud).value_or(0)));
    }
}

Result<int> DeviceDialog::readMachine(const QString &text) const
{
    const int machines = m_model->draft().format().machines;
    const int machine = machines == 1 ? 1 : parseWholeNumber(text).value_or(0);
    if (machine < 1 || machine > machines)
        return Error{tr("A machine number is from 1 to %1.").arg(machines)};
    return machine;
}

Result<NewDevice> DeviceDialog::entered() const
{
    const Result<int> machine = readMachine(m_machine->text());
    const Result<const Model *> model = machine ? m_model->model() : machine.error();
    if (!model)
        return model.error();
    const QString name = m_name->text().trimmed();
    const QString usualName =
        (*model)->level == Level::Audio ? tr("%1 audio").arg((*model)->name) : (*model)->name;
    const auto tune = [baud = baud(), old = m_linksBaud](LinkConfig &link) {
        if (link.devices.size() == 1 || baud != old)
            link.baud = baud;
    };
    return NewDevice{
        {.id = controller().config().unusedId(name.isEmpty() ? usualName : name),
         .name = name,
         .model = *model,
         .machine = *machine,
         .follows = (*model)->isSwitcher() ? m_follows->currentData().toString() : QString()},
        usualName,
        port(),
        tune};
}

RackEdit DeviceDialog::editOf(const NewDevice &now) const
{
    if (m_opened.id.isEmpty())
        return [now](RackConfig &config) { return addDevices(config, {now}); };
    return [now, old = m_opened, oldPort = m_openedPort,
            movesCable = m_wholeCable->isChecked()](RackConfig &config) -> Result<> {
        if (!config.device(old.id))
            return Error{tr("%1 is no longer in the rack.").arg(old.title())};
        DeviceConfig device = *config.device(old.id);
        QString port = config.links.at(config.linkOf(old.id)).port;
        takeIfEdited(device.name, old.name, now.device.name);
        takeIfEdited(device.model, old.model, now.device.model);
        takeIfEdited(device.machine, old.machine, now.device.machine);
        takeIfEdited(device.follows, old.follows, now.device.follows);
        takeIfEdited(port, oldPort, now.port);
        device.locked = device.locked & ChannelSet::upTo(device.model->channels());
        Result<> placed = movesCable ? config.moveLink(old.id, port) : Result<>();
        placed = placed ? config.place(device, port) : placed;
        if (placed)
            now.tune(config.links[config.linkOf(old.id)]);
        return placed;
    };
}

void DeviceDialog::refresh()
{
    const Model &chosen = m_model->draft();
    const Result<int> machine = readMachine(m_machine->text());
    m_machine->refresh();
    m_form->setRowVisible(m_machine, chosen.format().machines > 1);
    m_form->setRowVisible(m_follows, chosen.isSwitcher() && m_follows->count() > 1);
    m_speed->setItemText(0, tr("The model's usual, %1 baud").arg(chosen.format().baud));
    m_form->setRowVisible(m_speed,
                          chosen.speaks2000Or3000() && portKind(port()) == PortKind::Serial);
    m_line->setText(tr("%1 baud, 8 data bits, no parity, 1 stop bit")
                        .arg((chosen.speaks2000Or3000() ? baud() : std::nullopt)
                                 .value_or(chosen.format().baud)));
    m_dips->setMachine(chosen, machine ? std::optional(*machine) : std::nullopt);
    m_form->setRowVisible(m_dips, chosen.dipSwitches != nullptr);
    m_dipNote->showText(chosen.dipNote);

    RackConfig trial = controller().config();
    const Result<NewDevice> now = entered();
    const Result<> fits = now ? editOf(*now)(trial) : now.error();
    enableIf(m_wholeCable, port() != m_openedPort, tr("Choose another port first."));
    check(port().isEmpty() ? Result<>() : fits);
    enableIf(m_accept, bool(fits), fits.error().text);
    const bool searchable = checkPort(port()) && portKind(port()) != PortKind::Simulated;
    enableIf(m_detect, searchable, tr("Pick a serial or network port first."),
             tr("Find the model and every machine on this port"));
}

void DeviceDialog::detect()
{
    if (!m_opened.id.isEmpty()) {
        const auto use = [this](const DetectedDevice &unit) {
            m_model->setModel(*unit.model);
            m_machine->edit().setText(num(unit.machine));
            if (unit.baud && unit.baud != baud().value_or(unit.model->format().baud))
                m_speed->setCurrentIndex(m_speed->findData(*unit.baud));
        };
        (new DetectDialog(controller(), port(), this, m_opened.id, use))->open();
        return;
    }
    auto *dialog = new DetectDialog(controller(), port(), this);
    dialog->setName(m_name->text().trimmed());
    // Queued: if both dialogs closed at once, the main window would not get the focus back.
    connect(
        dialog, &QDialog::accepted, this,
        [this] {
            accept();
            parentWidget()->activateWindow();
        },
        Qt::QueuedConnection);
    dialog->open();
}

} // namespace rackpanel::ui
