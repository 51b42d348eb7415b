#include "ui/setup/detect_dialog.h"

#include "core/base/text.h"
#include "core/link/ports.h"
#include "core/protocol/model_keys.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/widgets/plain_text.h"

#include <QCheckBox>
#include <QLineEdit>
#include <QProgressBar>
#include <QPushButton>

namespace rackpanel::ui {

DetectDialog::DetectDialog(WindowController &controller, const QString &port, QWidget *parent)
    : Dialog(tr("Detect on %1").arg(portTitle(port)), parent),
      m_controller(controller),
      m_port(port),
      m_status(new PlainLabel),
      m_progress(new QProgressBar),
      m_searchAll(new QPushButton(tr("&Search for All Models")))
{
    m_status->setObjectName("status");
    m_progress->setTextVisible(false);
    m_progress->setAccessibleName(tr("Progress"));
    body().addWidget(m_status);
    body().addWidget(m_progress);
    body().addWidget(m_searchAll, 0, Qt::AlignLeft);
    m_searchAll->setAutoDefault(false);
    connect(m_searchAll, &QPushButton::clicked, this, [this] { search(true); });
    m_add = setWork(tr("Add"), [this] { return add(); });
    m_add->setEnabled(false);
    m_add->setToolTip(tr("Nothing new has been found."));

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
    m_controller.seat().search({m_port, triesAllProtocols}, this,
                               std::bind_front(&DetectDialog::offer, this));
}

DetectDialog::~DetectDialog()
{
    stopSearch();
}

void DetectDialog::stopSearch()
{
    if (std::exchange(m_searching, false))
        m_controller.seat().search({});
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
        body().addWidget(new PlainLabel(cautions.join(' '), &Theme::muted));
}

bool DetectDialog::isInRack(const DetectedDevice &device) const
{
    const auto isSame = [&device](const DeviceConfig &known) {
        return known.machine == device.machine && known.model->level == device.model->level;
    };
    return std::ranges::any_of(m_controller.config().links, [&](const LinkConfig &link) {
        return samePort(link.port, m_port) && std::ranges::any_of(link.devices, isSame);
    });
}

void DetectDialog::addRow(const DetectedDevice &device, QGridLayout &grid)
{
    const Model &model = *device.model;
    const bool isNew = !isInRack(device);
    const QString title = (model.level == Level::Audio ? tr("Machine %1, audio") : tr("Machine %1"))
                              .arg(device.machine);
    const Row row{device, new QCheckBox(isNew ? title : tr("%1 (in the rack)").arg(title)),
                  new ComboBox,
                  model.speaks2000Or3000() ? new QLineEdit(keyValue(model, sizeKey)) : nullptr};
    row.wanted->setChecked(isNew);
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

Result<> DetectDialog::add()
{
    const bool isChain = m_rows.first().found.machine != m_rows.last().found.machine;
    return m_controller.seat().edit([this, isChain](RackConfig &config) -> Result<> {
        QMap<int, QString> videoOf;
        for (const Row &row : std::as_const(m_rows)) {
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
            const int machine = row.found.machine;
            const bool isAudio = (*model)->level == Level::Audio;
            const QString name =
                isChain ? tr("%1 no. %2").arg((*model)->name, num(machine)) : (*model)->name;
            const DeviceConfig device{
                .id = config.unusedId((*model)->name + (isAudio ? " audio" : "")),
                .name = isAudio ? tr("%1 audio").arg(name) : name,
                .model = *model,
                .machine = machine,
                .follows = isAudio ? videoOf.value(machine) : QString()};
            if (Result<> placed = config.place(device, m_port); !placed)
                return placed;
            videoOf[machine] = device.id;
            LinkConfig &link = config.links[config.linkOf(device.id)];
            if (row.found.baud && row.found.baud != link.format().baud)
                link.baud = row.found.baud;
        }
        return {};
    });
}

} // namespace rackpanel::ui
