# Kafka, a schema registry and two instances, with every port on the host's loopback.
#   KERNELPOOL_HTTP_TOKEN=choose-one docker compose -f docker/compose.yaml up --build

x-instance: &instance
  build: {context: .., dockerfile: docker/Dockerfile}
  restart: unless-stopped
  mem_limit: 2g
  stop_grace_period: 45s
  environment:
    KERNELPOOL_BOOTSTRAP_SERVERS: kafka:19092
    KERNELPOOL_SCHEMA_REGISTRY: http://registry:8081
    KERNELPOOL_HTTP_TOKEN: ${KERNELPOOL_HTTP_TOKEN:?set it to a secret of your choice}
  depends_on:
    kafka: {condition: service_healthy}
    registry: {condition: service_started}

services:
  kafka:
    image: apache/kafka:4.1.0
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,INTERNAL://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://localhost:9092,INTERNAL://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: ["CMD", "/opt/kafka/bin/kafka-topics.sh", "--bootstrap-server", "localhost:9092", "--list"]
      interval: 10s
      timeout: 20s
      retries: 12

  registry:
    image: confluentinc/cp-schema-registry:8.0.0
    ports: ["127.0.0.1:8081:8081"]
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:19092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: 1
    depends_on:
      kafka: {condition: service_healthy}

  first:
    <<: *instance
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["first:/data"]

  second:
    <<: *instance
    ports: ["127.0.0.1:8082:8080"]
    volumes: ["second:/data"]

volumes:
  kafka:
  first:
  second:
