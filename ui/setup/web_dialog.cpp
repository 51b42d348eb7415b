#include "ui/setup/web_dialog.h"

#include "core/base/text.h"
#include "core/room/edits.h"
#include "core/storage/file_watch.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"
#include "ui/widgets/qr_view.h"

#include <QCheckBox>
#include <QClipboard>
#include <QFormLayout>
#include <QGuiApplication>
#include <QPushButton>
#include <QTreeWidget>

namespace rackpanel::ui {

WebDialog::WebDialog(WindowController &controller, QWidget *parent)
    : ServiceDialog(tr("Phones and Tablets"), ServiceState::Kind::Web, controller, parent),
      m_ring(controller.seat().path().file),
      m_enabled(new QCheckBox(tr("&Serve the page, and commands over HTTP"))),
      m_listen(new ComboBox),
      m_url(createLineEdit("url", controller.config().web.url,
                           tr("Only for a proxy or a name: https://rack.example/"))),
      m_keys(createTable(tr("Keys"), {tr("Key"), tr("May"), tr("Made"), tr("In use at")})),
      m_name(createLineEdit("name", {}, tr("Whose key?"))),
      m_may(new ComboBox),
      m_remove(plainButton(tr("&Remove…"), [this] { removeKey(); })),
      m_code(new QrView(tr("Add a key, and its code appears here for a phone to scan."))),
      m_link(createLineEdit("link", {})),
      m_copy(plainButton(tr("&Copy"),
                         [this] { QGuiApplication::clipboard()->setText(m_link->text()); })),
      m_caution(new PlainLabel({}, &Theme::muted))
{
    auto *left = new QVBoxLayout;
    left->addLayout(createSettings());
    left->addLayout(createKeys(), 1);
    auto *columns = new QHBoxLayout;
    columns->setSpacing(16);
    columns->addLayout(left, 1);
    columns->addLayout(createLink());
    setSettings(columns);
    connect(new FileWatch({m_ring.path()}, this), &FileWatch::changed, this, &WebDialog::showKeys);
    showKeys();
    m_applied = entered();
    resize(860, 540);
    setManualPage("http.md");
}

QLayout *WebDialog::createSettings()
{
    const WebConfig &web = controller().config().web;
    m_enabled->setChecked(web.enabled);
    m_listen->setObjectName("listen");
    m_listen->setEditable(true);
    m_listen->setInsertPolicy(QComboBox::NoInsert);
    m_listen->addItems({WebConfig().listen, "0.0.0.0:" + num(WebConfig::usualPort)});
    m_listen->setCurrentText(web.listen);
    auto *form = new QFormLayout;
    form->addRow(m_enabled);
    form->addRow(tr("&Listen on"), m_listen);
    form->addRow(tr("Link &to"), m_url);
    form->addRow(new PlainLabel(tr("127.0.0.1 serves this computer only, and 0.0.0.0 its networks. "
                                   "Nothing is encrypted: whoever can read the traffic can copy a "
                                   "key. Use a network that you trust, or a proxy with TLS."),
                                &Theme::muted));
    return form;
}

QLayout *WebDialog::createKeys()
{
    m_keys->setObjectName("keys");
    m_keys->setSelectionMode(QAbstractItemView::SingleSelection);
    m_name->setAccessibleName(tr("The new key's name"));
    m_may->setObjectName("may");
    m_may->setAccessibleName(tr("What the new key may do"));
    m_may->addItems({tr("May view"), tr("May recall presets"), tr("May operate")});
    for (const QString &group : controller().seat().presets().index().groups())
        m_may->addItem(tr("May recall only \"%1\"").arg(printable(group)), group);
    m_may->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    m_may->setMinimumContentsLength(16);
    m_may->setCurrentIndex(static_cast<int>(Scope::Recall));
    QPushButton *add = plainButton(tr("Add &Key"), [this] { addKey(); });
    add->setObjectName("add");
    m_remove->setObjectName("remove");
    auto *row = new QHBoxLayout;
    row->addWidget(m_name, 1);
    row->addWidget(m_may);
    row->addWidget(add);
    row->addWidget(m_remove);
    connect(m_name, &QLineEdit::returnPressed, add, &QPushButton::click, Qt::QueuedConnection);
    connect(m_keys, &QTreeWidget::itemSelectionChanged, this, &WebDialog::refresh);
    auto *column = new QVBoxLayout;
    column->addWidget(m_keys, 1);
    column->addLayout(row);
    return column;
}

QLayout *WebDialog::createLink()
{
    m_link->setAccessibleName(tr("The new key's link"));
    m_link->setReadOnly(true);
    m_caution->setObjectName("caution");
    m_caution->setFixedWidth(m_code->width());
    m_caution->setAlignment(Qt::AlignTop);
    auto *row = new QHBoxLayout;
    row->addWidget(m_link, 1);
    row->addWidget(m_copy);
    auto *column = new QVBoxLayout;
    column->addWidget(m_code);
    column->addLayout(row);
    column->addWidget(m_caution, 1);
    return column;
}

WebConfig WebDialog::entered() const
{
    return {.enabled = m_enabled->isChecked(),
            .listen = m_listen->currentText().trimmed(),
            .url = m_url->text().trimmed()};
}

void WebDialog::applyThen(const std::function<void()> &then)
{
    const WebConfig now = entered();
    const auto change = [now, old = m_applied](RackConfig &config) {
        WebConfig &web = config.web;
        takeIfEdited(web.enabled, old.enabled, now.enabled);
        takeIfEdited(web.listen, old.listen, now.listen);
        takeIfEdited(web.url, old.url, now.url);
        return web.enabled ? web.check() : Result<>();
    };
    saveSettings(ofRack(change), [this, now, then] {
        m_applied = now;
        then();
    });
}

void WebDialog::addKey()
{
    const QString key = KeyRing::newKey();
    const QString name = m_name->text();
    const QString group = m_may->currentData().toString();
    const RoomEdit edit = group.isEmpty()
                              ? addWebKey(key, name, static_cast<Scope>(m_may->currentIndex()))
                              : addWebKey(key, name, Scope::Recall, group);
    const auto show = [this, key, name](const Saved &) {
        m_newKey = key;
        m_newName = name.simplified();
        if (m_name->text() == name)
            m_name->clear();
        showKeys();
    };
    const auto add = [this, edit, show] { save(edit, show); };
    // Apply pending edits first, so that the QR code matches the address shown.
    const WebConfig now = entered();
    if (std::tie(now.enabled, now.listen, now.url)
        != std::tie(m_applied.enabled, m_applied.listen, m_applied.url))
        applyThen(add);
    else
        add();
}

void WebDialog::removeKey()
{
    const QString name = m_keys->selectedItems().first()->text(0);
    confirm(this, tr("Remove Key"),
            tr("Remove the key \"%1\"? Whatever uses it stops working at once.").arg(name),
            tr("Remove"),
            [this, name] { save(removeWebKey(name), [this](const Saved &) { showKeys(); }); });
}

void WebDialog::showKeys()
{
    const Result<QList<WebKey>> keys = m_ring.read();
    if (!keys)
        check(keys);
    const QList<WebKey> all = keys ? *keys : QList<WebKey>();
    if (std::ranges::count(all, KeyRing::hashOf(m_newKey.toLatin1()), &WebKey::hash) == 0)
        m_newKey.clear();
    const QString selected =
        m_keys->selectedItems().isEmpty() ? QString() : m_keys->selectedItems().first()->text(0);
    m_keys->clear();
    for (const WebKey &key : all)
        (new QTreeWidgetItem(m_keys, {key.name, key.scopeText(), key.made.toString("yyyy-MM-dd")}))
            ->setSelected(key.name == selected);
    refresh();
}

QString WebDialog::showState(const ServiceState &state)
{
    for (int row = 0; row < m_keys->topLevelItemCount(); ++row) {
        QTreeWidgetItem *item = m_keys->topLevelItem(row);
        QStringList addresses;
        for (const QString &client : state.clients) {
            if (client.section(' ', 1) == item->text(0))
                addresses << client.section(' ', 0, 0);
        }
        addresses.removeDuplicates();
        item->setText(3, addresses.join(", "));
    }
    enableIf(m_remove, !m_keys->selectedItems().isEmpty(), tr("Select a key first"));

    const WebConfig &web = controller().config().web;
    const QString link = m_newKey.isEmpty() ? QString() : web.link(m_newKey, state.port);
    if (link != m_link->text()) {
        m_code->setContent(link);
        m_link->setText(link);
        m_link->setCursorPosition(0);
    }
    m_copy->setEnabled(!link.isEmpty());
    m_caution->setColour(web.caution().isEmpty() ? &Theme::muted : &Theme::staged);
    m_caution->setText(link.isEmpty()
                           ? QString()
                           : tr("This is the key \"%1\". It is shown only until you close this. %2")
                                 .arg(m_newName, web.caution()));

    return state.port ? tr("Listening on port %1. Pages open: %2.")
                            .arg(num(*state.port), num(state.clients.size()))
                      : tr("The server is off.");
}

} // namespace rackpanel::ui
