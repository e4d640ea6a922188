// The phone's own storage: `drafts` being written, and the `outbox` of finished forms.
// Updates must keep reading what older versions stored, since a form may wait here for weeks.
const tabs = new BroadcastChannel("creelbook");
const listeners = [];
let database;

function open() {
  database ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("creelbook", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("drafts");
      request.result.createObjectStore("outbox", { keyPath: "id", autoIncrement: true });
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  return database;
}

async function transact(mode, work, isSecondTry) {
  let transaction;
  try {
    transaction = (await open()).transaction(["drafts", "outbox"], mode, { durability: "strict" });
  } catch (error) {
    // A phone may close the connection of a page that has been in the background.
    database = null;
    if (isSecondTry) throw error;
    return transact(mode, work, true);
  }
  const request = work({ drafts: transaction.objectStore("drafts"), outbox: transaction.objectStore("outbox") });
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request?.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

export const read = (work) => transact("readonly", work);

// All of `work` is stored or none of it. Each topic is "outbox", or the key of a draft.
export async function write(topics, work) {
  const result = await transact("readwrite", work);
  for (const topic of topics) {
    tabs.postMessage(topic);
    if (topic === "outbox") tell(topic);
  }
  return result;
}

// A draft's listener hears only of other tabs' changes.
export function watch(topic, listener) {
  listeners.push({ topic, listener });
}

function tell(topic) {
  for (const each of listeners) if (each.topic === topic) each.listener();
}

tabs.onmessage = (event) => tell(event.data);
