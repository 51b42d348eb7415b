#include "ui/setup/detect_dialog.h"

#include "core/base/text.h"
#include "core/link/ports.h"
#include "core/protocol/model_keys.h"
#include "ui/setup/new_devices.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/widgets/plain_text.h"

#include <QCheckBox>
#include <QLineEdit>
#include <QProgressBar>
#include <QPushButton>
#include <QRadioButton>

namespace rackpanel::ui {

DetectDialog::DetectDialog(WindowController &controller, const QString &port, QWidget *parent,
                           QString edited, Use use)
    : EditDialog(tr("Detect on %1").arg(portTitle(port)), controller, parent),
      m_port(port),
      m_edited(std::move(edited)),
      m_use(std::move(use)),
      m_status(new PlainLabel),
      m_progress(new QProgressBar),
      m_searchAll(plainButton(tr("&Search for All Models"), [this] { search(true); }))
{
    m_status->setObjectName("status");
    m_progress->setTextVisible(false);
    m_progress->setAccessibleName(tr("Progress"));
    body().addWidget(m_status);
    body().addWidget(m_progress);
    body().addWidget(m_searchAll, 0, Qt::AlignLeft);
    m_add = addVerb(m_use ? tr("Use") : tr("Add"));
    connect(m_add, &QPushButton::clicked, this, &DetectDialog::take);
    enableIf(m_add, false, tr("Nothing new has been found."));

    connect(&controller.seat(), &Seat::searchProgress, this,
            [this](const events::SearchProgress &progress) {
                m_progress->setRange(0, progress.steps);
                m_progress->setValue(progress.step);
                m_status->setText(
                    tr("%1\nOnly questions are sent; nothing is switched.").arg(progress.text));
            });
    connect(this, &QDialog::rejected, this, &DetectDialog::stopSearch);
    search(false);
}

void DetectDialog::search(bool triesAllProtocols)
{
    m_searching = true;
    m_hasTriedAll = triesAllProtocols || !isKramerTcpPort(m_port);
    m_searchAll->hide();
    m_progress->show();
    controller().seat().search({m_port, triesAllProtocols}, this,
                               std::bind_front(&DetectDialog::offer, this));
}

DetectDialog::~DetectDialog()
{
    stopSearch();
}

void DetectDialog::stopSearch()
{
    if (std::exchange(m_searching, false))
        controller().seat().search({});
}

void DetectDialog::offer(const Result<QList<DetectedDevice>> &found)
{
    if (!std::exchange(m_searching, false))
        return;
    const QList<DetectedDevice> devices = found ? *found : QList<DetectedDevice>();
    MisclickGuard::suspendClicks(this);
    m_progress->hide();
    m_status->setText(!found ? found.error().text : tr("Found on %1:").arg(m_port));
    m_searchAll->setVisible(!found && !m_hasTriedAll);
    auto *grid = new QGridLayout;
    body().addLayout(grid);
    QStringList cautions;
    for (const DetectedDevice &device : devices) {
        addRow(device, *grid);
        if (!device.caution.isEmpty() && !cautions.contains(device.caution))
            cautions << device.caution;
    }
    if (!cautions.isEmpty())
        addHint(cautions.join(' '));
}

bool DetectDialog::isInRack(const DetectedDevice &device) const
{
    const auto isSame = [this, &device](const DeviceConfig &known) {
        return known.id != m_edited && known.machine == device.machine
               && known.model->level == device.model->level;
    };
    return std::ranges::any_of(controller().config().links, [&](const LinkConfig &link) {
        return samePort(link.port, m_port) && std::ranges::any_of(link.devices, isSame);
    });
}

void DetectDialog::addRow(const DetectedDevice &device, QGridLayout &grid)
{
    const Model &model = *device.model;
    const bool isNew = !isInRack(device);
    const QString title = (model.level == Level::Audio ? tr("Machine %1, audio") : tr("Machine %1"))
                              .arg(device.machine);
    const QString text = isNew ? title : tr("%1 (in the rack)").arg(title);
    const Row row{
        device,
        m_use ? static_cast<QAbstractButton *>(new QRadioButton(text)) : new QCheckBox(text),
        new ComboBox, model.speaks2000Or3000() ? new QLineEdit(keyValue(model, sizeKey)) : nullptr};
    row.wanted->setChecked(isNew && !(m_use && m_add->isEnabled()));
    row.wanted->setEnabled(isNew);
    row.model->setAccessibleName(tr("Model of machine %1").arg(device.machine));
    for (const Model &other : allModels()) {
        if (other.name == model.name || (device.isGuess && sameUnitAs(model, other)))
            row.model->addItem(other.name);
    }
    row.model->setCurrentText(model.name);
    // A chain of sixteen goes in two columns.
    const int place = static_cast<int>(m_rows.size());
    grid.addWidget(row.wanted, place % 8, place / 8 * 3);
    grid.addWidget(row.model, place % 8, place / 8 * 3 + 1);
    if (row.size) {
        row.size->setAccessibleName(tr("Inputs x outputs of machine %1").arg(device.machine));
        row.size->setToolTip(tr("Inputs x outputs"));
        row.size->setMaximumWidth(fontMetrics().horizontalAdvance("00x00") + 24);
        grid.addWidget(row.size, place % 8, place / 8 * 3 + 2);
        connect(row.model, &QComboBox::currentTextChanged, row.size, [row](const QString &name) {
            if (const QString size = keyValue(**findModel(name), sizeKey); !size.isEmpty())
                row.size->setText(size);
        });
    }
    m_rows << row;
    if (isNew) {
        m_add->setEnabled(true);
        m_add->setToolTip({});
        m_add->setFocus();
    }
}

Result<QList<DetectedDevice>> DetectDialog::chosen() const
{
    QList<DetectedDevice> devices;
    for (const Row &row : m_rows) {
        if (!row.wanted->isChecked())
            continue;
        Result<const Model *> model =
            sameUnitAs(*row.found.model, **findModel(row.model->currentText()));
        if (model && row.size) {
            ModelKeys keys = (*model)->keys;
            keys[sizeKey] = row.size->text();
            model = withKeys(**model, keys);
        }
        if (!model)
            return model.error();
        if (const DeviceConfig *old = controller().config().device(m_edited);
            old && old->model->isSwitcher() != (*model)->isSwitcher())
            return Error{tr("A %1 cannot take the place of %2.").arg((*model)->name, old->title())};
        devices.emplaceBack(row.found).model = *model;
    }
    return devices;
}

void DetectDialog::take()
{
    const Result<QList<DetectedDevice>> found = chosen();
    if (!check(found))
        return;
    if (m_use && !found->isEmpty()) {
        m_use(found->first());
        accept();
        return;
    }
    const bool isChain = m_rows.first().found.machine != m_rows.last().found.machine;
    QList<NewDevice> devices;
    QMap<int, QString> videoOf;
    RackConfig trial = controller().config();
    for (const DetectedDevice &unit : *found) {
        const Model &model = *unit.model;
        const bool isAudio = model.level == Level::Audio;
        const QString stem = m_name.isEmpty() ? model.name : m_name;
        const QString machine = isChain ? tr("%1 no. %2").arg(stem, num(unit.machine)) : stem;
        const QString name = isAudio ? tr("%1 audio").arg(machine) : machine;
        const DeviceConfig device{.id = trial.unusedId(stem + (isAudio ? " audio" : "")),
                                  .name = m_name.isEmpty() ? QString() : name,
                                  .model = &model,
                                  .machine = unit.machine,
                                  .follows = isAudio ? videoOf.value(unit.machine) : QString()};
        if (!check(trial.place(device, m_port)))
            return;
        videoOf[unit.machine] = device.id;
        devices.append({device, name, m_port, [baud = unit.baud](LinkConfig &link) {
                            if (baud && baud != link.format().baud)
                                link.baud = baud;
                        }});
    }
    addNewDevices(*this, devices);
}

} // namespace rackpanel::ui
